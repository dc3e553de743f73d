using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>Gives the delays, in steps, of the synapses from one source onto ascending global ids.</summary>
internal delegate void RowDelays(int pre, ReadOnlySpan<int> posts, Span<int> steps);

/// <summary>Sorts each row of a matrix by delay, and keeps the order of synapses that have the same.</summary>
internal sealed class DelaySorter
{
    private readonly SparseMatrix matrix;
    private readonly DelayIndex.Writer index;
    private readonly int[] steps;
    private readonly int[] places;
    private readonly int[] scratch;
    private readonly int[] cursors = new int[DelayIndex.LongestDelay + 1];

    private DelaySorter(SparseMatrix matrix)
    {
        this.matrix = matrix;
        index = new(matrix.RowCount);
        int longestRow = Enumerable.Range(0, matrix.RowCount).Max(pre => matrix.Extent(pre).Length);
        steps = new int[longestRow];
        places = new int[longestRow];
        scratch = new int[longestRow];
    }

    public static void Sort(SparseMatrix matrix, RowDelays delays)
    {
        var sorter = new DelaySorter(matrix);
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            sorter.SortRow(pre, delays);
        }

        matrix.UseDelays(sorter.index.Finish(matrix.Capacity));
    }

    private void SortRow(int pre, RowDelays delays)
    {
        (long start, int length) = matrix.Extent(pre);
        index.BeginRow(start);
        if (length == 0)
        {
            return;
        }

        Span<int> posts = scratch.AsSpan(0, length);
        matrix.CopyTargets(start, posts);
        delays(pre, posts, steps.AsSpan(0, length));
        FindPlaces(steps.AsSpan(0, length));
        if (matrix.Narrow is { } narrow)
        {
            Move(narrow.Write(start, length));
        }
        else
        {
            Move(matrix.Wide!.Write(start, length));
        }

        foreach (StateVector state in matrix.States)
        {
            Move(state.Values.Write(start, length));
        }
    }

    /// <summary>A counting sort. It leaves the cursors at 0.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FindPlaces(ReadOnlySpan<int> delays)
    {
        Span<int> counts = cursors;
        foreach (int delay in delays)
        {
            counts[delay]++;
        }

        int shortest = TensorPrimitives.Min(delays);
        Span<int> used = counts[shortest..(TensorPrimitives.Max(delays) + 1)];
        int placed = 0;
        for (int at = 0; placed < delays.Length; at++)
        {
            at += used[at] == 0 ? used[at..].IndexOfAnyExcept(0) : 0;
            int count = used[at];
            index.Add(shortest + at, count);
            used[at] = placed;
            placed += count;
        }

        Span<int> destinations = places.AsSpan(0, delays.Length);
        for (int slot = 0; slot < delays.Length; slot++)
        {
            destinations[slot] = counts[delays[slot]]++;
        }

        used.Clear();
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Move<T>(Span<T> row)
        where T : unmanaged, INumber<T>
    {
        Span<T> before = MemoryMarshal.Cast<int, T>(scratch.AsSpan())[..row.Length];
        row.CopyTo(before);
        ReadOnlySpan<int> destinations = places.AsSpan(0, before.Length);
        for (int slot = 0; slot < before.Length; slot++)
        {
            row[destinations[slot]] = before[slot];
        }
    }
}
