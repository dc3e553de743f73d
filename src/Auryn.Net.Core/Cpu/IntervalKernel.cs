namespace Auryn.Net;

/// <summary>Runs a rule at every synapse when the clock reaches a multiple of its interval.</summary>
internal sealed unsafe class IntervalKernel<T, TRule, TIndex>(SparseConnection connection, LearningKernel learner)
    : Kernel
    where T : struct, ILane<T>, ICpuLane<T>
    where TRule : struct, IExtendedRule
    where TIndex : unmanaged
{
    private readonly RuleFeed feed = new(connection);
    private readonly Plasticity plasticity = connection.Plasticity!;
    private readonly ConnectionMatrix matrix = connection.Rows;
    private readonly TRule prepared = (TRule)connection.Plasticity!.Rule;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        if ((step + 1) % plasticity.Interval != 0)
        {
            return;
        }

        learner.CatchUpAll();
        feed.Enter(RuleEvent.OnInterval, step);
        if (matrix is DenseMatrix dense)
        {
            UpdateDense(dense);
        }
        else
        {
            UpdateSparse(new((SparseMatrix)matrix));
        }

        uint due = Denormals.AreDueAfterInterval(step, plasticity.Interval)
            ? plasticity.Uses[RuleEvent.OnInterval].WrittenStates
            : 0;
        for (; due != 0; due &= due - 1)
        {
            matrix.States[uint.TrailingZeroCount(due)].Apply(VectorOperation.Flush, Denormals.Threshold);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void UpdateSparse(SparseRows<TIndex> rows)
    {
        TRule rule = prepared;
        RuleInputs* inputs = feed.Inputs;
        float* weights = (float*)inputs->States[0];
        for (int row = 0; row < matrix.RowCount; row++)
        {
            feed.SelectRow(row);
            long start = rows.Start(row);
            long end = start + rows.Length(row);
            for (long at = start; at < end; at += T.Width)
            {
                Mask<T> live = T.IntegerToFloat(Indices.OfLanes<T>()) < (float)(end - at);
                rule.OnInterval<T, RowSynapses<T, ArrivalTraces<T, TIndex>>>(
                    new(inputs, weights, at, new(inputs, rows.Columns + at), live)
                );
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void UpdateDense(DenseMatrix dense)
    {
        TRule rule = prepared;
        RuleInputs* inputs = feed.Inputs;
        float* weights = (float*)inputs->States[0];
        for (int row = 0; row < dense.RowCount; row++)
        {
            feed.SelectRow(row);
            uint* words = dense.Present!.Words.Pointer + ((long)row * dense.Present.WordsPerRow);
            for (int column = 0; column < dense.Pitch; column += T.Width)
            {
                Mask<T> present = T.ShareBits(T.Load(words + BitRows.Word(column)), T.FromBits(BitRows.Bit(column)));
                var first = new FirstColumn(column);
                rule.OnInterval<T, RowSynapses<T, ArrivalTraces<T, FirstColumn>>>(
                    new(inputs, weights, ((long)row * dense.Pitch) + column, new(inputs, &first), present)
                );
            }
        }
    }
}
