using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// The ascending ids of the spikes of the last steps, in one buffer that stops growing once it has seen the largest
/// burst.
/// </summary>
internal sealed class SpikeLog
{
    private int[] ids = new int[8192];
    private Extent[] steps = new Extent[1];
    private int end;
    private long first;
    private int depth = 1;

    /// <summary>The step that the next <see cref="Commit(int)"/> appends.</summary>
    public long Next { get; private set; }

    /// <summary>The number of spikes ever appended.</summary>
    public long Total { get; set; }

    /// <summary>A step's ids; none for a step that is not kept.</summary>
    public ReadOnlySpan<int> this[long step]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Extent extent = ExtentOf(step);
            return ids.AsSpan(extent.Start, extent.Count);
        }
    }

    /// <summary>The number of a step's spikes, with those that were not sent to this rank.</summary>
    [MethodImpl(AggressiveInlining)]
    public int CountOf(long step) => ExtentOf(step).Everywhere;

    /// <summary>Forgets everything, to go on at a step.</summary>
    public void Restart(long step)
    {
        first = step;
        Next = step;
        end = 0;
    }

    /// <summary>
    /// Keeps <paramref name="newDepth"/> steps from now on, and of the past only the last <paramref name="past"/>.
    /// </summary>
    public void Keep(int newDepth, int past)
    {
        first = Math.Max(first, Next - past);
        depth = newDepth;
        if (newDepth > steps.Length)
        {
            var longer = new Extent[BitOperations.RoundUpToPowerOf2((uint)newDepth)];
            for (long step = first; step < Next; step++)
            {
                longer[step & (longer.Length - 1)] = steps[step & (steps.Length - 1)];
            }

            steps = longer;
        }
    }

    /// <summary>Room for the next step's ids.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<int> Reserve(int most)
    {
        if (ids.Length - end < most)
        {
            MakeRoom(most);
        }

        return ids.AsSpan(end, most);
    }

    [MethodImpl(AggressiveInlining)]
    public void Commit(int count) => Commit(count, count);

    /// <summary>Appends a step of which only some spikes have been sent to this rank.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Commit(int count, int everywhere)
    {
        steps[Next & (steps.Length - 1)] = new(end, count, everywhere);
        Next++;
        end += count;
        Total += everywhere;
        first = Math.Max(first, Next - depth);
    }

    [MethodImpl(AggressiveInlining)]
    public void Append(ReadOnlySpan<int> spikes)
    {
        spikes.CopyTo(Reserve(spikes.Length));
        Commit(spikes.Length);
    }

    [MethodImpl(AggressiveInlining)]
    private Extent ExtentOf(long step) => step >= first && step < Next ? steps[step & (steps.Length - 1)] : default;

    [MethodImpl(AggressiveOptimization)]
    private void MakeRoom(int most)
    {
        int dead = first < Next ? steps[first & (steps.Length - 1)].Start : end;
        long needed = (long)end - dead + most;
        int[] target = 3 * needed > 2L * ids.Length ? new int[Math.Min(2 * needed, Array.MaxLength)] : ids;
        ids.AsSpan(dead, end - dead).CopyTo(target);
        ids = target;
        end -= dead;
        for (long step = first; step < Next; step++)
        {
            steps[step & (steps.Length - 1)].Start -= dead;
        }
    }

    private record struct Extent(int Start, int Count, int Everywhere);
}
