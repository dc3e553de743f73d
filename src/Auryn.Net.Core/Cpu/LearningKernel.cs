namespace Auryn.Net;

/// <summary>
/// Runs a rule along the row of each arriving spike, and then down the column of each target that fired.
/// </summary>
internal abstract unsafe class LearningKernel : SynapseKernel
{
    private readonly HostArray<RuleInputs> memory = new(1);
    private readonly Trace[] pre,
        post;
    private readonly SpikeLog fired;
    private readonly ConnectionMatrix matrix;
    private readonly object? model;

    protected LearningKernel(SparseConnection connection)
        : base(connection)
    {
        (pre, post, fired) = (connection.Plasticity!.Pre, connection.Plasticity.Post, connection.Target.Fired);
        (matrix, model) = (connection.Store.Matrix, connection.Model);
        Inputs = memory.Pointer;
        for (int state = 0; state < connection.Plasticity.Layout.States.Count; state++)
        {
            Inputs->States[state] = (long)matrix.States[state].Values.Pointer;
        }
    }

    protected RuleInputs* Inputs { get; }

    protected float* Weights => (float*)Inputs->States[0];

    [MethodImpl(AggressiveOptimization)]
    public sealed override void Run(long step)
    {
        Inputs->Pre.Read(pre, step);
        Inputs->Post.Read(post, step);
        UpdateRows(step, Arrivals(step));
        ReadOnlySpan<int> targets = fired[step];
        for (int at = 0; at < targets.Length; at++)
        {
            Inputs->Post.Select(targets[at], post.Length);
            UpdateColumn(targets[at], targets[Math.Min(at + 1, targets.Length - 1)]);
        }
    }

    /// <summary>Whether the connection still has the synapses, rule and traces that this kernel was made for.</summary>
    public bool IsCurrent(SparseConnection connection) =>
        connection.IsLearning
        && connection.Model == model
        && connection.Store.Matrix == matrix
        && matrix is not DynamicMatrix
        && connection.Plasticity!.Pre == pre;

    /// <summary>Finishes whatever is pending, before another kernel takes over.</summary>
    public virtual void Retire() { }

    [MethodImpl(AggressiveOptimization)]
    protected virtual void UpdateRows(long step, ReadOnlySpan<int> sources)
    {
        ReadOnlySpan<int> later = Arrivals(step + 1);
        for (int at = 0; at < sources.Length; at++)
        {
            Inputs->Pre.Select(sources[at], pre.Length);
            Workload.Events += UpdateRow(
                sources[at],
                at + 1 < sources.Length ? sources[at + 1]
                    : later.IsEmpty ? sources[at]
                    : later[0]
            );
        }
    }

    [MethodImpl(AggressiveInlining)]
    protected void PostSpike<TOne, TRule>(TRule rule, nint source, long position)
        where TOne : struct, ILane<TOne>, ICpuLane<TOne>
        where TRule : struct, ILearningRule => rule.PostSpike<TOne, OneSynapse<TOne>>(new(Inputs, source, position));

    /// <summary>Returns the length of the row. The next one is named so that it can be prefetched.</summary>
    protected abstract nint UpdateRow(int source, int next);

    protected abstract void UpdateColumn(int column, int next);
}

/// <summary>Plastic synapses between all pairs, of which those marked absent stay zero.</summary>
internal sealed unsafe class DenseLearningKernel<T, TOne, TRule>(SparseConnection connection)
    : LearningKernel(connection)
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
            T amount = rule.Arrival<T, RowSynapses<T, ArrivalTraces<T, FirstColumn>>>(
                new(Inputs, Weights, ((long)source * matrix.Pitch) + column, new(Inputs, &first), present)
            );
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
                PostSpike<TOne, TRule>(rule, source, ((long)source * matrix.Pitch) + column);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private uint* WordsOf(int source) => matrix.Present!.Words.Pointer + ((long)source * matrix.Present.WordsPerRow);
}
