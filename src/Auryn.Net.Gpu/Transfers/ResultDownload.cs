using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// Fetches all that a window gives in one copy: a record per tile, and the probes' samples. Spikes come as a bit per
/// neuron and step, so the size is known beforehand, no burst can overflow it, and the ids are in order.
/// </summary>
internal sealed class ResultDownload(DeviceQueue queue, Workload workload) : IDisposable
{
    private readonly StagedBuffer buffer = new(queue, "the results of one window");
    private readonly List<(NeuronGroup Group, int FirstRecord)> groups = [];
    private readonly List<(Probe Probe, int Samples)> probes = [];
    private readonly List<(StateTable Table, int Variable)> faults = [];
    private int longestWindow,
        length;

    public int RecordLength => WindowKernel.FiredWords + (longestWindow * Tile.Words);

    public static int TilesOf(NeuronGroup group) => (int)((group.Own.Count + (Tile.Size - 1L)) / Tile.Size);

    public void Reset(int longestWindow)
    {
        groups.Clear();
        probes.Clear();
        faults.Clear();
        (this.longestWindow, length) = (longestWindow, 0);
    }

    /// <summary>Returns where the records of the group's tiles start.</summary>
    public int Add(NeuronGroup group)
    {
        groups.Add((group, Take(checked(TilesOf(group) * RecordLength))));
        return groups[^1].FirstRecord;
    }

    /// <summary>Returns where the probe's samples go.</summary>
    public int Add(Probe probe)
    {
        probes.Add((probe, Take(longestWindow)));
        return probes[^1].Samples;
    }

    /// <summary>Returns the fault number of the table's first variable.</summary>
    public int Add(StateTable table)
    {
        faults.AddRange(Enumerable.Range(0, table.PerNeuron).Select(variable => (table, variable)));
        return faults.Count - table.PerNeuron;
    }

    public ArrayView<int> Reserve()
    {
        buffer.Reserve((long)length * sizeof(int));
        return buffer.View.Cast<int>();
    }

    public void Receive(long start, int steps)
    {
        if (length > 0)
        {
            buffer.Download((long)length * sizeof(int));
        }
        else
        {
            // The next upload must not overtake this window's.
            queue.Stream.Synchronize();
        }

        ReadOnlySpan<int> words = buffer.Host<int>(length);
        foreach ((NeuronGroup group, int first) in groups)
        {
            ReadOnlySpan<int> records = words.Slice(first, TilesOf(group) * RecordLength);
            ReadTotals(records, start);
            for (int step = 0; step < steps; step++)
            {
                ReadSpikes(records, step, group);
            }
        }

        foreach ((Probe probe, int samples) in probes)
        {
            MemoryMarshal.Cast<int, float>(words.Slice(samples, steps)).CopyTo(probe.Samples);
        }
    }

    public void Dispose() => buffer.Dispose();

    /// <summary>Keeps every record aligned for its 64-bit count.</summary>
    private int Take(int words)
    {
        int first = length;
        length = checked(length + words + 3) & ~3;
        return first;
    }

    private void ReadTotals(ReadOnlySpan<int> records, long start)
    {
        int fault = Tile.NoFault;
        for (; !records.IsEmpty; records = records[RecordLength..])
        {
            workload.Events += MemoryMarshal.Cast<int, long>(records)[WindowKernel.EventsWord];
            fault = Math.Min(fault, records[WindowKernel.FaultWord]);
        }

        if (fault != Tile.NoFault)
        {
            while (!Denormals.AreDue(start))
            {
                start++;
            }

            throw faults[fault].Table.NotFinite(faults[fault].Variable, start);
        }
    }

    private void ReadSpikes(ReadOnlySpan<int> records, int step, NeuronGroup group)
    {
        Span<int> ids = group.Fired.Reserve(group.Own.Count);
        int count = 0;
        for (int first = 0; !records.IsEmpty; records = records[RecordLength..])
        {
            foreach (int word in records.Slice(WindowKernel.FiredWords + (step * Tile.Words), Tile.Words))
            {
                for (int fired = word; fired != 0; )
                {
                    ids[count++] = first + Tile.TakeBit(ref fired);
                }

                first += 32;
            }
        }

        group.Fired.Commit(count);
    }
}
