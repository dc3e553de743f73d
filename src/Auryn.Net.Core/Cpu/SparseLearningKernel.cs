namespace Auryn.Net;

/// <summary>Plastic synapses in rows of column indices: what happens when a spike arrives.</summary>
internal abstract unsafe class SparseLearningKernel<T, TRule, TIndex>(SparseConnection connection)
    : LearningKernel(connection)
    where T : struct, ILane<T>, ICpuLane<T>
    where TRule : struct, ILearningRule
    where TIndex : unmanaged
{
    /// <summary>
    /// Rows are taken in pieces, so that one pass finds in the first-level cache what the last has touched.
    /// </summary>
    protected const int Chunk = 1024;

    protected readonly TRule Rule = (TRule)connection.Plasticity!.RuleAtSynapses!;
    protected readonly SparseRows<TIndex> Rows = new((SparseMatrix)connection.Rows);
    private readonly HostArray<float> transmitted = new(Chunk);

    [MethodImpl(AggressiveOptimization)]
    protected override nint UpdateRow(int source, int next)
    {
        long start = Rows.Start(source);
        nint length = Rows.Length(source);
        for (nint done = 0; done < length; done += Chunk)
        {
            nint count = Math.Min(Chunk, length - done);
            Arrive(start + done, count, Rows.Start(next) - start);
            SparseRows<TIndex>.Scatter(Target, Rows.Columns + start + done, count, transmitted.Pointer);
        }

        return length;
    }

    /// <summary>
    /// The last vector reaches into the next row or the array's slack, and writes back what it found there.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Arrive(long start, nint count, long toNextRow)
    {
        TRule rule = Rule;
        RuleInputs* inputs = Inputs;
        float* weights = Weights;
        float* amounts = transmitted.Pointer;
        TIndex* columns = Rows.Columns;
        T gain = inputs->Gain;
        T left = (float)count - T.IntegerToFloat(Indices.OfLanes<T>());
        for (long at = start; at < start + count; at += T.Width, amounts += T.Width, left -= T.Width)
        {
            Prefetch(weights + at + toNextRow);
            Prefetch(columns + at + toNextRow);
            T amount = rule.Arrival<T, RowSynapses<T, ArrivalTraces<T, TIndex>>>(
                new(inputs, weights, at, new(inputs, columns + at), left > 0f)
            );
            T.Store(amounts, amount * gain);
        }
    }
}
