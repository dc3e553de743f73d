namespace Auryn.Net;

/// <summary>
/// The spikes of a connection's targets during one epoch, with the postsynaptic traces that each saw. Depth 0 is
/// a target's newest spike, and each depth is an array by column. Times count from 1 in the epoch; 0 is never.
/// </summary>
internal sealed unsafe class PostSpikeLog(int targets, int traces)
{
    public const int EpochSteps = 1 << 14;
    public const int Depths = 32;

    private readonly HostArray<uint> timePairs = new((long)targets * Depths / 2);
    private readonly HostArray<float> traceValues = new((long)targets * Depths * traces);
    private readonly byte[] counts = new byte[targets];
    private readonly nint targets = targets;
    private int deepest;

    /// <summary>The time of the last spike of any target.</summary>
    public int Latest { get; private set; }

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

    [MethodImpl(AggressiveInlining)]
    public void Add(int column, int time, float* postTraces)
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

        for (nint trace = 0; trace < traces; trace++)
        {
            float carried = postTraces[trace];
            float* newest = Traces(0) + (trace * TraceStride) + column;
            float* end = newest + (count * targets);
            for (float* value = newest; value < end; value += targets)
            {
                (*value, carried) = (carried, *value);
            }
        }

        deepest = Math.Max(deepest, count);
        Latest = time;
    }

    public void Clear()
    {
        for (int depth = 0; depth < deepest; depth += 2)
        {
            new Span<uint>(TimePairs(depth), counts.Length).Clear();
        }

        Array.Clear(counts);
        deepest = 0;
        Latest = 0;
    }
}
