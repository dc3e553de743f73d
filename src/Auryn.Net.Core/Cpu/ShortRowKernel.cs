namespace Auryn.Net;

/// <summary>
/// Static synapses in very many compressed rows of a few each, as a rank of a large job has them. Each row then costs
/// two cache misses and a loop of unforeseeable length. So rows are fetched well ahead and copied, with no branch, into
/// one long row, which is added in the same order.
/// </summary>
internal sealed unsafe class ShortRowKernel<TIndex> : StaticKernel
    where TIndex : unmanaged
{
    /// <summary>The synapses that are copied at once. The surplus is overwritten by the next row.</summary>
    private const int Piece = 8;
    private const int Batch = 1024;

    /// <summary>The spikes from asking for a row's offset to asking for its synapses, and on to their use.</summary>
    private const int Ahead = 16;

    private readonly PackedRows? packed;
    private readonly long* starts;
    private readonly TIndex* columns;
    private readonly float* weights;
    private readonly float sharedWeight;
    private readonly WordBuffer rowNumbers = new();
    private readonly HostArray<TIndex> batchColumns = new(Batch + Piece);
    private readonly HostArray<float> batchWeights = new(Batch + Piece);

    public ShortRowKernel(SparseConnection connection)
        : base(connection)
    {
        var matrix = (SimpleMatrix)connection.Store.Matrix;
        packed = matrix.Packed;
        starts = matrix.Offsets.Pointer;
        columns = new SparseRows<TIndex>(matrix).Columns;
        weights = matrix.HasSharedWeight ? null : matrix.States[0].Values.Pointer;
        sharedWeight = matrix.SharedWeight;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Deliver(ReadOnlySpan<int> spikes, float gain)
    {
        ReadOnlySpan<int> rows = packed is null ? spikes : RowsInUse(packed, spikes);
        fixed (int* first = rows)
        {
            Deliver(first, rows.Length, gain);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> RowsInUse(PackedRows rows, ReadOnlySpan<int> spikes)
    {
        Span<int> numbers = rowNumbers.Take(spikes.Length);
        int count = 0;
        foreach (int pre in spikes)
        {
            numbers[count] = rows.Find(pre, out int isInUse);
            count += isInUse;
        }

        return numbers[..count];
    }

    [MethodImpl(AggressiveOptimization)]
    private void Deliver(int* rows, nint count, float gain)
    {
        // Locals can stay in registers; fields would be read again after every store.
        long* offsets = starts;
        TIndex* from = columns;
        float* amounts = weights;
        TIndex* toColumns = batchColumns.Pointer;
        float* toWeights = batchWeights.Pointer;
        nint filled = 0;
        for (nint at = 0; at < count; at++)
        {
            if (at + (2 * Ahead) < count)
            {
                Prefetch(offsets + rows[at + (2 * Ahead)]);
                long* coming = offsets + rows[at + Ahead];
                Prefetch(from + coming[0]);
                Prefetch(from + coming[1] + (Piece - 1));
                if (amounts is not null)
                {
                    Prefetch(amounts + coming[0]);
                    Prefetch(amounts + coming[1] + (Piece - 1));
                }
            }

            long position = offsets[rows[at]];
            long end = offsets[rows[at] + 1];
            do
            {
                Unsafe.CopyBlockUnaligned(toColumns + filled, from + position, (uint)(Piece * sizeof(TIndex)));
                if (amounts is not null)
                {
                    Unsafe.CopyBlockUnaligned(toWeights + filled, amounts + position, Piece * sizeof(float));
                }

                // The lesser of the rest and a piece, with no branch.
                long beyond = end - position - Piece;
                filled += (nint)(Piece + (beyond & (beyond >> 63)));
                position += Piece;
                if (filled >= Batch)
                {
                    AddBatch(filled, gain);
                    filled = 0;
                }
            } while (position < end);
        }

        AddBatch(filled, gain);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddBatch(nint length, float gain)
    {
        Workload.Events += length;
        if (weights is null)
        {
            SparseRows<TIndex>.Scatter(Target, batchColumns.Pointer, length, sharedWeight * gain);
        }
        else
        {
            SparseRows<TIndex>.Scatter(Target, batchColumns.Pointer, length, batchWeights.Pointer, gain);
        }
    }
}
