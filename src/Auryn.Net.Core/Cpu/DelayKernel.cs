using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Static synapses in rows that are sorted by delay. Each piece of a row is added when it is due.</summary>
internal sealed unsafe class DelayKernel<TIndex> : Kernel
    where TIndex : unmanaged
{
    /// <summary>The pieces lie anywhere in memory. About this many synapses are on their way at any time.</summary>
    private const int SynapsesAhead = 256;

    /// <summary>Further into a piece, the processor fetches ahead by itself.</summary>
    private const int LongestPrefetch = 512;

    private readonly int piecesAhead;
    private readonly DueSynapses due;
    private readonly Workload workload;
    private readonly float* target;
    private readonly TIndex* columns;
    private readonly float* weights;
    private readonly float sharedWeight;

    public DelayKernel(SparseConnection connection)
        : this(connection.Source, connection.Store.Matrix.Delays!)
    {
        var matrix = (SparseMatrix)connection.Store.Matrix;
        target = SynapseKernel.TargetOf(connection);
        columns = new SparseRows<TIndex>(matrix).Columns;
        weights = matrix.HasSharedWeight ? null : matrix.States[0].Values.Pointer;
        sharedWeight = matrix.SharedWeight;
    }

    public DelayKernel(JoinedSource source)
        : this(source.Group, source.Rows.Delays)
    {
        target = source.Targets.Pointer;
        columns = (TIndex*)source.Rows.Columns.Pointer;
        weights = source.Rows.Weights.Values.Pointer;
    }

    private DelayKernel(SpikingGroup source, DelayIndex index)
    {
        due = new(index, source.History, source.Network.Clock);
        workload = source.Network.Workload;
        piecesAhead = (int)Math.Clamp(Math.Ceiling(SynapsesAhead / index.MeanPieceLength), 2, 16);
    }

    /// <summary>Starts to fetch what the step's new spikes need, ahead of <see cref="Deliver"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Foresee(long step) => due.Prefetch(step);

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        Foresee(step);
        Deliver(step);
    }

    [MethodImpl(AggressiveOptimization)]
    public void Deliver(long step)
    {
        ReadOnlySpan<DuePiece> known = due.Peek(step);
        foreach (DuePiece piece in known[..Math.Min(piecesAhead, known.Length)])
        {
            Prefetch(columns, weights, piece);
        }

        ReadOnlySpan<DuePiece> pieces = due.Take(step);
        workload.Events += weights is null ? AddSharedWeight(pieces) : AddWeights(pieces);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Prefetch(TIndex* columns, float* weights, DuePiece piece)
    {
        const int FloatsPerLine = 16;
        long end = piece.Start + Math.Min(piece.Length, LongestPrefetch) + FloatsPerLine - 1;
        for (long at = piece.Start; Sse.IsSupported && at < end; at += FloatsPerLine)
        {
            Sse.Prefetch0(columns + at);
            if (weights is not null)
            {
                Sse.Prefetch0(weights + at);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddFour(float* target, TIndex* columns, float* weights)
    {
        Add(target + Indices.At(columns, 0), weights[0]);
        Add(target + Indices.At(columns, 1), weights[1]);
        Add(target + Indices.At(columns, 2), weights[2]);
        Add(target + Indices.At(columns, 3), weights[3]);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(float* value, float weight) => *value += weight;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private long AddWeights(ReadOnlySpan<DuePiece> pieces)
    {
        // Locals can stay in registers; fields would be read again after every store.
        float* values = target;
        TIndex* allColumns = columns;
        float* allWeights = weights;
        long events = 0;
        for (int at = 0; at < pieces.Length; at++)
        {
            if (at + piecesAhead < pieces.Length)
            {
                Prefetch(allColumns, allWeights, pieces[at + piecesAhead]);
            }

            TIndex* from = allColumns + pieces[at].Start;
            float* amounts = allWeights + pieces[at].Start;
            nint left = pieces[at].Length;
            events += left;
            for (; left >= 4; left -= 4, from += 4, amounts += 4)
            {
                AddFour(values, from, amounts);
            }

            for (nint slot = 0; slot < left; slot++)
            {
                Add(values + Indices.At(from, slot), amounts[slot]);
            }
        }

        return events;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private long AddSharedWeight(ReadOnlySpan<DuePiece> pieces)
    {
        long events = 0;
        for (int at = 0; at < pieces.Length; at++)
        {
            if (at + piecesAhead < pieces.Length)
            {
                Prefetch(columns, null, pieces[at + piecesAhead]);
            }

            SparseRows<TIndex>.Scatter(target, columns + pieces[at].Start, pieces[at].Length, sharedWeight);
            events += pieces[at].Length;
        }

        return events;
    }
}
