namespace Auryn.Net;

/// <summary>Static synapses in rows of column indices.</summary>
internal sealed unsafe class SparseKernel<TIndex>(SparseConnection connection) : StaticKernel(connection)
    where TIndex : unmanaged
{
    private readonly SparseRows<TIndex> rows = new((SparseMatrix)connection.Rows);
    private readonly float* weights = connection.Rows.States is [var first, ..] ? first.Values.Pointer : null;
    private readonly float sharedWeight = connection.Rows.SharedWeight;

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
            long start = rows.Start(pre);
            nint length = rows.Length(pre);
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
