namespace Auryn.Net;

/// <summary>Runs a rule along the row of each arriving spike, and then down the column of each target that fired.</summary>
internal abstract unsafe class LearningKernel : SynapseKernel
{
    private readonly HostArray<RuleInputs> memory = new(1);
    private readonly Trace[] pre, post;
    private readonly SpikeLog fired;

    protected LearningKernel(SparseConnection connection)
        : base(connection)
    {
        (pre, post, fired) = (connection.Plasticity!.Pre, connection.Plasticity.Post, connection.Target.Fired);
        Inputs = memory.Pointer;
        for (int state = 0; state < connection.Plasticity.Layout.States.Count; state++)
        {
            Inputs->States[state] = (long)connection.Store.Matrix.States[state].Values.Pointer;
        }
    }

    protected RuleInputs* Inputs { get; }

    protected float* Weights => (float*)Inputs->States[0];

    [MethodImpl(AggressiveOptimization)]
    public sealed override void Run(long step)
    {
        Inputs->Pre.Read(pre, step);
        Inputs->Post.Read(post, step);
        ReadOnlySpan<int> sources = Arrivals(step), targets = fired[step];
        for (int at = 0; at < sources.Length; at++)
        {
            Inputs->Pre.Select(sources[at], pre.Length);
            Workload.Events += UpdateRow(sources[at], sources[Math.Min(at + 1, sources.Length - 1)]);
        }

        for (int at = 0; at < targets.Length; at++)
        {
            Inputs->Post.Select(targets[at], post.Length);
            UpdateColumn(targets[at], targets[Math.Min(at + 1, targets.Length - 1)]);
        }
    }

    /// <summary>Returns the length of the row. The next one is named so that it can be prefetched.</summary>
    protected abstract nint UpdateRow(int source, int next);

    protected abstract void UpdateColumn(int column, int next);
}

/// <summary>Plastic synapses between all pairs, of which those marked absent stay zero.</summary>
internal sealed unsafe class DenseLearningKernel<T, TOne, TRule>(SparseConnection connection) : LearningKernel(connection)
    where T : struct, ILane<T>, ICpuLane<T>
    where TOne : struct, ILane<TOne>, ICpuLane<TOne>
    where TRule : struct, ILearningRule
{
    private readonly TRule prepared = (TRule)connection.Model!;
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
            T amount = rule.Arrival<T, RowSynapses<T, FirstColumn>>(new(Inputs, Weights, ((long)source * matrix.Pitch) + column, &first, present));
            T.Store(Target + column, T.Load(Target + column) + T.Select(present, amount, 0f));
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
                rule.PostSpike<TOne, ColumnSynapse<TOne>>(new(Inputs, Weights, ((long)source * matrix.Pitch) + column, source));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private uint* WordsOf(int source) => matrix.Present!.Words.Pointer + ((long)source * matrix.Present.WordsPerRow);
}
