using System.Numerics;

namespace Auryn.Net;

/// <summary>Sorts keys, none negative, that come in ascending runs. More runs do not raise the cost.</summary>
internal sealed class KeySort
{
    /// <summary>Two rounds of merging cost about as much as a radix sort.</summary>
    private const int MostRunsToMerge = 4;

    /// <summary>Fewer keys do not repay the radix sort's tables.</summary>
    private const int FewestForRadix = 96;
    private const int Digits = 3;
    private const int WidestDigit = 11;

    private readonly WordBuffer scratch = new();
    private readonly int[] tables = new int[Digits << WidestDigit];

    /// <summary>Returns keys below a limit in ascending order, in their own place or in a buffer.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Span<int> Sort(Span<int> keys, int limit)
    {
        Span<int> runEnds = stackalloc int[MostRunsToMerge];
        int runs = FindRuns(keys, runEnds);
        if (runs <= MostRunsToMerge)
        {
            return MergeRuns(keys, runEnds[..runs]);
        }

        if (keys.Length >= FewestForRadix)
        {
            return RadixSort(keys, limit);
        }

        keys.Sort();
        return keys;
    }

    /// <summary>Returns the number of runs, or one more than there is room for.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int FindRuns(ReadOnlySpan<int> keys, Span<int> ends)
    {
        int runs = 0;
        for (int end = 1; end <= keys.Length; end++)
        {
            if (end == keys.Length || keys[end] < keys[end - 1])
            {
                if (runs == ends.Length)
                {
                    return runs + 1;
                }

                ends[runs++] = end;
            }
        }

        return runs;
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

    /// <summary>Moves the keys into the order of one digit, given how many have each value of it.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static unsafe void Distribute(ReadOnlySpan<int> keys, Span<int> sorted, Span<int> counts, int shift)
    {
        int start = 0;
        foreach (ref int entry in counts)
        {
            int count = entry;
            entry = start;
            start += count;
        }

        int mask = counts.Length - 1;
        fixed (int* next = counts)
        fixed (int* to = sorted)
        {
            foreach (int key in keys)
            {
                to[(uint)next[(uint)((key >> shift) & mask)]++] = key;
            }
        }
    }

    /// <summary>Pairs of runs are merged back and forth between the two buffers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Span<int> MergeRuns(Span<int> keys, scoped Span<int> runEnds)
    {
        Span<int> from = keys;
        Span<int> to = scratch.Take(keys.Length);
        for (int runs = runEnds.Length; runs > 1; runs = (runs + 1) / 2)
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

        return from;
    }

    [MethodImpl(AggressiveOptimization)]
    private Span<int> RadixSort(Span<int> keys, int limit)
    {
        int bits = (BitOperations.Log2((uint)limit) + Digits) / Digits;
        int values = 1 << bits;
        int mask = values - 1;
        tables.AsSpan(0, Digits * values).Clear();
        Span<int> low = tables.AsSpan(0, values);
        Span<int> middle = tables.AsSpan(values, values);
        Span<int> high = tables.AsSpan(2 * values, values);
        foreach (int key in keys)
        {
            low[key & mask]++;
            middle[(key >> bits) & mask]++;
            high[key >> bits >> bits]++;
        }

        Span<int> other = scratch.Take(keys.Length);
        Distribute(keys, other, low, 0);
        Distribute(other, keys, middle, bits);
        Distribute(keys, other, high, 2 * bits);
        return other;
    }
}
