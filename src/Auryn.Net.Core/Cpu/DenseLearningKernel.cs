namespace Auryn.Net;

/// <summary>Plastic synapses between all pairs, of which those marked absent stay zero.</summary>
internal sealed unsafe class DenseLearningKernel<T, TOne, TRule>(SparseConnection connection)
    : LearningKernel(connection)
    where T : struct, ILane<T>, ICpuLane<T>
    where TOne : struct, ILane<TOne>, ICpuLane<TOne>
    where TRule : struct, ILearningRule
{
    private readonly TRule prepared = (TRule)connection.Plasticity!.RuleAtSynapses!;
    private readonly DenseMatrix matrix = (DenseMatrix)connection.Store.Matrix;

    [MethodImpl(AggressiveOptimization)]
    protected override nint UpdateRow(int source, int next)
    {
        TRule rule = prepared;
        uint* words = WordsOf(source);
        for (int column = 0; column < matrix.Pitch; column += T.Width)
        {
            Mask<T> present = T.ShareBits(T.Load(words + BitRows.Word(column)), T.FromBits(BitRows.Bit(column)));
            var first = new FirstColumn(column);
            T amount = rule.Arrival<T, RowSynapses<T, ArrivalTraces<T, FirstColumn>>>(
                new(Inputs, Weights, ((long)source * matrix.Pitch) + column, new(Inputs, &first), present)
            );
            T.Store(Target + column, T.Load(Target + column) + T.Select(present, amount * Inputs->Gain, 0f));
        }

        return matrix.Present!.Lengths.Pointer[source];
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void UpdateColumn(int column, int next)
    {
        TRule rule = prepared;
        for (int source = 0; source < matrix.RowCount; source++)
        {
            if ((WordsOf(source)[BitRows.Word(column)] & BitRows.Bit(column)) != 0)
            {
                PostSpike<TOne, TRule>(rule, source, ((long)source * matrix.Pitch) + column);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private uint* WordsOf(int source) => matrix.Present!.Words.Pointer + ((long)source * matrix.Present.WordsPerRow);
}
