namespace Auryn.Net;

/// <summary>
/// A spike travels as one word: its place among all that could have happened in the window, by group, step and id. So
/// a message needs no counts, and sorting the words of all ranks puts every group's spikes in order.
/// </summary>
internal sealed class SpikeKeys(SpikingGroup[] groups)
{
    private readonly long neurons = groups.Sum(group => (long)group.Size);
    private readonly KeySort sort = new();
    private readonly WordBuffer message = new();

    public SpikingGroup[] Groups => groups;

    /// <summary>The most steps whose spikes all have a word of their own.</summary>
    public int LongestWindow =>
        neurons <= int.MaxValue
            ? (int)(int.MaxValue / Math.Max(neurons, 1))
            : throw new InputException($"A job of several ranks is limited to {int.MaxValue} neurons in all.");

    /// <summary>One word of the caller's, and then the ascending keys of this rank's spikes.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> Pack(int heading, long start, int steps)
    {
        int length = 1;
        foreach (SpikingGroup group in groups)
        {
            for (long step = start; step < start + steps; step++)
            {
                length += group.Fired[step].Length;
            }
        }

        Span<int> words = message.Take(length);
        words[0] = heading;
        int next = 1;
        int first = 0;
        foreach (SpikingGroup group in groups)
        {
            Partition own = group.Own;
            for (long step = start; step < start + steps; step++, first += group.Size)
            {
                foreach (int local in group.Fired[step])
                {
                    words[next++] = first + own.Global(local);
                }
            }
        }

        return words;
    }

    /// <summary>Appends a window to each group's history.</summary>
    /// <param name="keys">The spikes that have arrived, in any order, which is changed.</param>
    /// <param name="steps">The length of the window.</param>
    /// <param name="counts">The spikes on all ranks, by group and step; empty if all have arrived.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Unpack(Span<int> keys, int steps, ReadOnlySpan<int> counts)
    {
        ReadOnlySpan<int> rest = sort.Sort(keys, (int)(neurons * steps));
        int first = 0;
        int slice = 0;
        foreach (SpikingGroup group in groups)
        {
            SpikeLog history = group.History;
            for (int step = 0; step < steps; step++, slice++, first += group.Size)
            {
                int count = CountBelow(rest, first + group.Size);
                Span<int> ids = history.Reserve(count);
                for (int at = 0; at < ids.Length; at++)
                {
                    ids[at] = rest[at] - first;
                }

                history.Commit(count, counts.IsEmpty ? count : counts[slice]);
                rest = rest[count..];
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<int> keys, int limit)
    {
        const int Stride = 64;
        int count = 0;
        while (count + Stride < keys.Length && keys[count + Stride] < limit)
        {
            count += Stride;
        }

        while (count < keys.Length && keys[count] < limit)
        {
            count++;
        }

        return count;
    }
}
