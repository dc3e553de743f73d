using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>Probes on any ranks, whose samples rank 0 writes as the columns of one file. Others read 0.</summary>
internal sealed class ProbeRows(NeuronGroup group, int columns, long interval)
{
    private readonly List<OwnColumn> own = [];
    private readonly float[] row = new float[columns];
    private int[] message = [];

    public void Clear()
    {
        HashSet<Probe> probes = [.. own.Select(entry => entry.Probe).OfType<Probe>()];
        group.Probes.RemoveAll(probes.Contains);
        own.Clear();
    }

    public void Add(int column, HostArray<float> array, long position)
    {
        var probe = new Probe(array, position, interval);
        group.Probes.Add(probe);
        own.Add(new(column, probe, 0));
    }

    public void AddConstant(int column, float value) => own.Add(new(column, null, value));

    /// <summary>Collective: writes the samples of a window, which travel in one exchange.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(long start, int steps, RecordWriter? writer)
    {
        long first = Probe.FirstSample(start, interval);
        if (first >= start + steps)
        {
            return;
        }

        int samples = (int)((start + steps - 1 - first) / interval) + 1;
        Communicator ranks = group.Network.Ranks;
        Communicator.Messages messages = ranks.Exchange(Collective.Statistics, Pack((int)(first - start), samples));
        if (writer is null)
        {
            return;
        }

        Span<int> bits = MemoryMarshal.Cast<float, int>(row.AsSpan());
        for (int sample = 0; sample < samples; sample++)
        {
            bits.Clear();
            for (int rank = 0; rank < ranks.Size; rank++)
            {
                ReadOnlySpan<int> words = messages[rank];
                for (int at = 0; at < words.Length; at += 1 + samples)
                {
                    bits[words[at]] = words[at + 1 + sample];
                }
            }

            writer.WriteValues(first + (sample * interval), row);
        }
    }

    /// <summary>For each of this rank's columns, its number and then its samples.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Pack(int firstSample, int samples)
    {
        int length = own.Count * (1 + samples);
        if (message.Length < length)
        {
            message = new int[2 * length];
        }

        int at = 0;
        foreach ((int column, Probe? probe, float constant) in own)
        {
            message[at++] = column;
            for (int sample = 0; sample < samples; sample++)
            {
                float value = probe is null ? constant : probe.Samples[firstSample + (sample * interval)];
                message[at++] = BitConverter.SingleToInt32Bits(value);
            }
        }

        return message.AsSpan(0, length);
    }

    /// <summary>A column that this rank fills. Without a probe, its value is the constant.</summary>
    private readonly record struct OwnColumn(int Column, Probe? Probe, float Constant);
}
