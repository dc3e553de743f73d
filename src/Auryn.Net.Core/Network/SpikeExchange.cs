namespace Auryn.Net;

/// <summary>
/// Gives every rank the spikes of all groups for one window, in one collective, merged into ascending ids.
/// </summary>
internal sealed class SpikeExchange(Network network)
{
    private readonly int[] cursors = new int[network.Ranks.Size];
    private readonly int[] runEnds = new int[network.Ranks.Size];
    private int[] message = new int[1 << 14];
    private int[] scratch = new int[1 << 13];

    /// <summary>Collective. Returns whether any rank wants to stop.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Exchange(long start, int steps, bool wantsToStop)
    {
        if (network.Ranks.Size == 1)
        {
            return wantsToStop;
        }

        Communicator.Messages all = network.Ranks.Exchange(Collective.Spikes, Pack(start, steps, wantsToStop));
        for (int rank = 0; rank < cursors.Length; rank++)
        {
            wantsToStop |= all[rank] is [1, ..];
            cursors[rank] = 1;
        }

        foreach (SpikingGroup group in network.Groups)
        {
            for (int step = 0; step < steps; step++)
            {
                Unpack(all, group.History);
            }
        }

        return wantsToStop;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Merge(ReadOnlySpan<int> left, ReadOnlySpan<int> right, Span<int> merged)
    {
        int l = 0;
        int r = 0;
        while (l < left.Length && r < right.Length)
        {
            // Without a branch, which would be taken at random.
            int a = left[l];
            int b = right[r];
            int takesLeft = (a - b) >>> 31;
            merged[l + r] = b + ((a - b) & -takesLeft);
            l += takesLeft;
            r += 1 - takesLeft;
        }

        ReadOnlySpan<int> rest = l < left.Length ? left[l..] : right[r..];
        rest.CopyTo(merged[(l + r)..]);
    }

    /// <summary>The wish to stop, then for each group and step a count and that many global ids.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Pack(long start, int steps, bool wantsToStop)
    {
        message[0] = wantsToStop ? 1 : 0;
        int length = 1;
        foreach (SpikingGroup group in network.Groups)
        {
            Partition own = group.Own;
            for (long step = start; step < start + steps; step++)
            {
                ReadOnlySpan<int> fired = group.Fired[step];
                if (length + 1 + fired.Length > message.Length)
                {
                    Array.Resize(ref message, checked(2 * (length + 1 + fired.Length)));
                }

                message[length++] = fired.Length;
                foreach (int local in fired)
                {
                    message[length++] = own.Global(local);
                }
            }
        }

        return message.AsSpan(0, length);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Unpack(Communicator.Messages all, SpikeLog history)
    {
        int total = 0;
        int runs = 0;
        for (int rank = 0; rank < cursors.Length; rank++)
        {
            // The imagined ranks of a dry run send nothing.
            ReadOnlySpan<int> sent = all[rank];
            int count = sent.IsEmpty ? 0 : sent[cursors[rank]++];
            if (count > 0)
            {
                if (total + count > scratch.Length)
                {
                    Array.Resize(ref scratch, checked(2 * (total + count)));
                }

                sent.Slice(cursors[rank], count).CopyTo(scratch.AsSpan(total));
                cursors[rank] += count;
                total += count;
                runEnds[runs++] = total;
            }
        }

        // Pairs of runs are merged back and forth between the two buffers.
        Span<int> result = history.Reserve(total);
        Span<int> from = scratch.AsSpan(0, total);
        Span<int> to = result;
        for (; runs > 1; runs = (runs + 1) / 2)
        {
            int first = 0;
            for (int run = 0; run < runs; run += 2)
            {
                int middle = runEnds[run];
                int end = runEnds[Math.Min(run + 1, runs - 1)];
                Merge(from[first..middle], from[middle..end], to[first..end]);
                runEnds[run / 2] = end;
                first = end;
            }

            Span<int> merged = to;
            to = from;
            from = merged;
        }

        if (from != result)
        {
            from.CopyTo(result);
        }

        history.Commit(total);
    }
}
