using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Static synapses in rows that are sorted by delay. Each piece of a row is added when it is due.</summary>
internal sealed unsafe class DelayKernel<TIndex> : Kernel
    where TIndex : unmanaged
{
    /// <summary>The chunks lie anywhere in memory. This many are on their way at any time.</summary>
    private const int Ahead = 10;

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
        target = connection.Input.Table.Values.Pointer + connection.Input.Table.StartOf(connection.Input.Variable);
        columns = new SparseRows<TIndex>(matrix).Columns;
        weights = matrix.HasSharedWeight ? null : matrix.States[0].Values.Pointer;
        sharedWeight = matrix.SharedWeight;
    }

    public DelayKernel(JoinedSource source, float* target)
        : this(source.Group, source.Rows.Delays)
    {
        this.target = target;
        columns = (TIndex*)source.Rows.Columns.Pointer;
        weights = source.Rows.Weights.Values.Pointer;
    }

    private DelayKernel(SpikingGroup source, DelayIndex index)
    {
        due = new(index, source.History, source.Network.Clock);
        workload = source.Network.Workload;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        ReadOnlySpan<DueChunk> chunks = due.Take(step);
        foreach (DueChunk chunk in chunks[..Math.Min(Ahead, chunks.Length)])
        {
            Prefetch(columns, weights, chunk);
        }

        workload.Events += weights is null ? AddSharedWeight(chunks) : AddWeights(chunks);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Prefetch(TIndex* columns, float* weights, DueChunk chunk)
    {
        if (Sse.IsSupported)
        {
            columns += chunk.Start;
            Sse.Prefetch0(columns);
            Sse.Prefetch0(columns + chunk.Length - 1);
            if (weights is not null)
            {
                weights += chunk.Start;
                Sse.Prefetch0(weights);
                Sse.Prefetch0(weights + (chunk.Length >> 1));
                Sse.Prefetch0(weights + chunk.Length - 1);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void AddEight(float* target, TIndex* columns, float* weights)
    {
        Add(target + Indices.At(columns, 0), weights[0]);
        Add(target + Indices.At(columns, 1), weights[1]);
        Add(target + Indices.At(columns, 2), weights[2]);
        Add(target + Indices.At(columns, 3), weights[3]);
        Add(target + Indices.At(columns, 4), weights[4]);
        Add(target + Indices.At(columns, 5), weights[5]);
        Add(target + Indices.At(columns, 6), weights[6]);
        Add(target + Indices.At(columns, 7), weights[7]);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(float* value, float weight) => *value += weight;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private long AddWeights(ReadOnlySpan<DueChunk> chunks)
    {
        // Locals can stay in registers; fields would be read again after every store.
        float* values = target;
        TIndex* allColumns = columns;
        float* allWeights = weights;
        long events = 0;
        for (int at = 0; at < chunks.Length; at++)
        {
            Prefetch(allColumns, allWeights, chunks[Math.Min(at + Ahead, chunks.Length - 1)]);
            TIndex* from = allColumns + chunks[at].Start;
            float* amounts = allWeights + chunks[at].Start;
            nint length = chunks[at].Length;
            events += length;
            if (length == DueChunk.MostSynapses)
            {
                AddEight(values, from, amounts);
                AddEight(values, from + 8, amounts + 8);
                AddEight(values, from + 16, amounts + 16);
                AddEight(values, from + 24, amounts + 24);
                continue;
            }

            for (nint slot = 0; slot < length; slot++)
            {
                values[Indices.At(from, slot)] += amounts[slot];
            }
        }

        return events;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private long AddSharedWeight(ReadOnlySpan<DueChunk> chunks)
    {
        long events = 0;
        for (int at = 0; at < chunks.Length; at++)
        {
            Prefetch(columns, null, chunks[Math.Min(at + Ahead, chunks.Length - 1)]);
            SparseRows<TIndex>.Scatter(target, columns + chunks[at].Start, chunks[at].Length, sharedWeight);
            events += chunks[at].Length;
        }

        return events;
    }
}
