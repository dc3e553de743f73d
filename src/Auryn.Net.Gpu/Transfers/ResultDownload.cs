using System.Numerics;
using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// Fetches what a window gives: <see cref="ResultWords"/>, the probes' samples, and a word for each spike. The list has
/// room for every neuron in every step, but only as much is copied as the last window's spikes suggest. More spikes
/// than that cost a second copy.
/// </summary>
internal sealed class ResultDownload(DeviceQueue queue, Workload workload) : IDisposable
{
    private const int FewestWords = 64;
    private readonly StagedBuffer buffer = new(queue, "the results of one window");
    private readonly List<(NeuronGroup Group, int FirstSpike)> groups = [];
    private readonly List<(Probe Probe, int Samples)> probes = [];
    private readonly List<(StateTable Table, int Variable)> faults = [];
    private int mostSteps;
    private int mostSpikes;
    private int lastSpikes;

    /// <summary>Where the spikes start, once all probes have been added.</summary>
    public int ListStart => ResultWords.Count + (probes.Count * mostSteps);

    public long Bytes => ((long)ListStart + mostSpikes) * sizeof(int);

    public void Reset(int steps)
    {
        groups.Clear();
        probes.Clear();
        faults.Clear();
        mostSteps = steps;
        mostSpikes = 0;
    }

    /// <summary>Returns the group's <see cref="Tile.FirstSpike"/>. Spikes sort by group, step and id.</summary>
    public int Add(NeuronGroup group)
    {
        long end = mostSpikes + ((long)group.Own.Count * mostSteps);
        Check.That(end <= 1 << 30, "A GPU takes at most 67 million neurons. Use more ranks and GPUs.");
        groups.Add((group, mostSpikes));
        mostSpikes = (int)end;
        return groups[^1].FirstSpike;
    }

    /// <summary>Returns where the probe's samples go.</summary>
    public int Add(Probe probe)
    {
        probes.Add((probe, ListStart));
        return probes[^1].Samples;
    }

    /// <summary>Returns the fault number of the table's first variable.</summary>
    public int Add(StateTable table)
    {
        faults.AddRange(Enumerable.Range(0, table.PerNeuron).Select(variable => (table, variable)));
        return faults.Count - table.PerNeuron;
    }

    /// <summary>Makes the buffer ready for a window.</summary>
    public ArrayView<int> Clear()
    {
        buffer.Reserve(Bytes);
        buffer.Clear(ResultWords.Count * sizeof(int));
        return buffer.View.Cast<int>();
    }

    /// <param name="start">The first step that the device has taken.</param>
    /// <param name="steps">How many it has taken.</param>
    /// <param name="firstSample">Where their samples belong, if the window is taken in parts.</param>
    public void Receive(long start, int steps, int firstSample)
    {
        Span<int> words = Fetch(lastSpikes + (lastSpikes / 2));
        if (words[ResultWords.CutShort] != 0)
        {
            throw new SpikeNetException(
                $"The driver of {queue.Description} has ended a kernel's loops early, as Mesa's does when a thread has "
                    + "much to do. Take fewer steps at once (--exchange-every 1), or use another device."
            );
        }

        lastSpikes = words[ResultWords.Spikes];
        if (ListStart + lastSpikes > words.Length)
        {
            words = Fetch(lastSpikes);
        }

        workload.Events += ((long)words[ResultWords.EventsHigh] << 32) | (uint)words[ResultWords.EventsLow];
        ThrowIfFaulty(Tile.NoFault - words[ResultWords.Fault], start);
        ReadSpikes(words.Slice(ListStart, lastSpikes), steps);
        foreach ((Probe probe, int samples) in probes)
        {
            MemoryMarshal.Cast<int, float>(words.Slice(samples, steps)).CopyTo(probe.Samples.AsSpan(firstSample));
        }
    }

    public void Dispose() => buffer.Dispose();

    private Span<int> Fetch(int spikes)
    {
        // Powers of two keep the number of different copies small.
        long room = (long)BitOperations.RoundUpToPowerOf2((ulong)Math.Max(spikes, FewestWords));
        int length = ListStart + (int)Math.Min(room, mostSpikes);
        buffer.Download((long)length * sizeof(int));
        return buffer.Host<int>(length);
    }

    private void ThrowIfFaulty(int fault, long start)
    {
        if (fault != Tile.NoFault)
        {
            while (!Denormals.AreDue(start))
            {
                start++;
            }

            throw faults[fault].Table.NotFinite(faults[fault].Variable, start);
        }
    }

    private void ReadSpikes(Span<int> spikes, int steps)
    {
        // Threads append in any order.
        spikes.Sort();
        foreach ((NeuronGroup group, int firstSpike) in groups)
        {
            int neurons = group.Own.Count;
            for (int step = 0; step < steps; step++)
            {
                int first = firstSpike + (step * neurons);
                int count = 0;
                for (; count < spikes.Length && spikes[count] < first + neurons; count++)
                {
                    spikes[count] -= first;
                }

                group.Fired.Append(spikes[..count]);
                spikes = spikes[count..];
            }
        }
    }
}
