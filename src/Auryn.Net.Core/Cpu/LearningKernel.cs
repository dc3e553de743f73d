namespace Auryn.Net;

/// <summary>
/// Runs a rule along the row of each arriving spike, and then down the column of each target that fired.
/// </summary>
internal abstract unsafe class LearningKernel : SynapseKernel
{
    private readonly HostArray<RuleInputs> memory = new(1);
    private readonly Trace[] pre;
    private readonly Trace[] post;
    private readonly SpikeLog fired;
    private readonly ConnectionMatrix matrix;
    private readonly object? model;

    protected LearningKernel(SparseConnection connection)
        : base(connection)
    {
        pre = connection.Plasticity!.Pre;
        post = connection.Plasticity.Post;
        fired = connection.Target.Fired;
        matrix = connection.Store.Matrix;
        model = connection.Model;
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
            int afterLast = later.IsEmpty ? sources[at] : later[0];
            Workload.Events += UpdateRow(sources[at], at + 1 < sources.Length ? sources[at + 1] : afterLast);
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
