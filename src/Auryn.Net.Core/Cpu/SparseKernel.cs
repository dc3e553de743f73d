namespace Auryn.Net;

/// <summary>Where the rows of a compressed, ragged or dynamic matrix are.</summary>
internal readonly unsafe struct SparseRows<TIndex>(SparseMatrix matrix)
    where TIndex : unmanaged
{
    public readonly TIndex* Columns = (TIndex*)(matrix.Narrow is { } narrow ? narrow.Address : matrix.Wide!.Address);
    private readonly long* starts = matrix.Starts is { } listed ? listed.Pointer : null;
    private readonly int* lengths = matrix.Lengths is { } listed ? listed.Pointer : null;
    private readonly long pitch = matrix.Pitch;

    [MethodImpl(AggressiveInlining)]
    public long Start(nint pre) => starts is null ? pre * pitch : starts[pre];

    [MethodImpl(AggressiveInlining)]
    public nint Length(nint pre) => lengths is null ? (nint)(starts[pre + 1] - starts[pre]) : lengths[pre];

    /// <summary>Adds one amount to a row's targets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(float* target, TIndex* columns, nint length, float amount)
    {
        nint at = 0;
        for (; at + 4 <= length; at += 4)
        {
            target[Indices.At(columns, at)] += amount;
            target[Indices.At(columns, at + 1)] += amount;
            target[Indices.At(columns, at + 2)] += amount;
            target[Indices.At(columns, at + 3)] += amount;
        }

        for (; at < length; at++)
        {
            target[Indices.At(columns, at)] += amount;
        }
    }

    /// <summary>Adds an amount of its own to each of a row's targets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(float* target, TIndex* columns, nint length, float* amounts, float gain = 1)
    {
        nint at = 0;
        for (; gain == 1 && at + 4 <= length; at += 4)
        {
            target[Indices.At(columns, at)] += amounts[at];
            target[Indices.At(columns, at + 1)] += amounts[at + 1];
            target[Indices.At(columns, at + 2)] += amounts[at + 2];
            target[Indices.At(columns, at + 3)] += amounts[at + 3];
        }

        for (; at < length; at++)
        {
            target[Indices.At(columns, at)] += amounts[at] * gain;
        }
    }
}

/// <summary>Static synapses in rows of column indices.</summary>
internal sealed unsafe class SparseKernel<TIndex>(SparseConnection connection) : StaticKernel(connection)
    where TIndex : unmanaged
{
    private readonly SparseRows<TIndex> rows = new((SparseMatrix)connection.Store.Matrix);
    private readonly float* weights = connection.Store.Matrix.States is [var first, ..] ? first.Values.Pointer : null;
    private readonly float sharedWeight = connection.Store.Matrix.SharedWeight;

    [MethodImpl(AggressiveOptimization)]
    public override void Deliver(ReadOnlySpan<int> spikes, float gain)
    {
        // The rows lie anywhere in memory, so ask for all of them before waiting for the first.
        foreach (int pre in spikes)
        {
            Prefetch(rows.Columns + rows.Start(pre));
            Prefetch(rows.Columns + rows.Start(pre) + 32);
        }

        long events = 0;
        foreach (int pre in spikes)
        {
            (long start, nint length) = (rows.Start(pre), rows.Length(pre));
            events += length;
            if (weights is null)
            {
                SparseRows<TIndex>.Scatter(Target, rows.Columns + start, length, sharedWeight * gain);
            }
            else
            {
                SparseRows<TIndex>.Scatter(Target, rows.Columns + start, length, weights + start, gain);
            }
        }

        Workload.Events += events;
    }
}
