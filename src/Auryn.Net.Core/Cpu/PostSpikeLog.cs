namespace Auryn.Net;

/// <summary>
/// The spikes of a connection's targets during one epoch, with the traces and signals that each saw. Depth 0 is
/// a target's newest spike, and each depth is an array by column. Times count from 1 in the epoch; 0 is never.
/// </summary>
internal sealed unsafe class PostSpikeLog(int targets, int traces)
{
    public const int Depths = 32;

    private readonly HostArray<uint> timePairs = new((long)targets * Depths / 2);
    private readonly HostArray<float> traceValues = new((long)targets * Depths * traces);
    private readonly byte[] counts = new byte[targets];
    private readonly nint targets = targets;
    private int deepest;

    public bool IsFull => deepest == Depths;

    /// <summary>How far apart the traces of one depth are.</summary>
    public nint TraceStride => targets * Depths;

    public static double BytesFor(int targets, int traces) =>
        targets * (1.0 + (Depths * (sizeof(ushort) + (traces * sizeof(float)))));

    /// <summary>
    /// For an even depth, its times in the low halves and those of the next depth in the high halves.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public uint* TimePairs(nint depth) => timePairs.Pointer + ((depth >> 1) * targets);

    [MethodImpl(AggressiveInlining)]
    public float* Traces(nint depth) => traceValues.Pointer + (depth * targets);

    /// <summary>Logs a spike, which <see cref="AddValues"/> then completes.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(int column, int time)
    {
        counts[column]++;
        int count = counts[column];
        uint carry = (uint)time;
        for (uint* pair = TimePairs(0) + column; carry != 0; pair += targets)
        {
            uint both = *pair;
            *pair = (both << 16) | carry;
            carry = both >> 16;
        }

        deepest = Math.Max(deepest, count);
    }

    /// <summary>Logs the values whose bits are set, as the traces from a given one on.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddValues(int column, int firstTrace, float* values, uint chosen)
    {
        for (; chosen != 0; chosen &= chosen - 1)
        {
            nint index = (nint)uint.TrailingZeroCount(chosen);
            float carried = values[index];
            float* newest = Traces(0) + ((firstTrace + index) * TraceStride) + column;
            float* end = newest + (counts[column] * targets);
            for (float* value = newest; value < end; value += targets)
            {
                (*value, carried) = (carried, *value);
            }
        }
    }

    public void Clear()
    {
        for (int depth = 0; depth < deepest; depth += 2)
        {
            new Span<uint>(TimePairs(depth), counts.Length).Clear();
        }

        Array.Clear(counts);
        deepest = 0;
    }
}
