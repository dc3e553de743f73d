namespace Auryn.Net;

/// <summary>
/// Runs a rule along the row of each arriving spike, and later in the step down the column of each target that fired.
/// </summary>
internal abstract unsafe class LearningKernel : SynapseKernel
{
    private readonly RuleFeed feed;
    private readonly Trace[] pre;
    private readonly SpikeLog fired;
    private readonly ConnectionMatrix matrix;
    private readonly ILearningRule rule;

    protected LearningKernel(SparseConnection connection)
        : base(connection)
    {
        feed = new(connection);
        pre = connection.Plasticity!.Pre;
        fired = connection.Target.Fired;
        matrix = connection.Rows;
        rule = connection.Plasticity.RuleAtSynapses!;
        Inputs = feed.Inputs;
        ColumnStage = new Stage(UpdateColumns);
    }

    /// <summary>Null if every spike has the gain 1.</summary>
    public ISpikeGains? Gains { get; set; }

    public Kernel ColumnStage { get; }

    /// <summary>What must follow when the rule has changed the variables of the sources, if anything.</summary>
    public virtual Kernel? AfterSourcesStage => null;

    protected RuleInputs* Inputs { get; }

    protected float* Weights => (float*)Inputs->States[0];

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        ReadOnlySpan<int> sources = Arrivals(step);
        if (sources.IsEmpty)
        {
            return;
        }

        feed.Enter(RuleEvent.Arrival, step);
        Gains?.Enter(step);
        ReadOnlySpan<int> later = Arrivals(step + 1);
        for (int at = 0; at < sources.Length; at++)
        {
            Inputs->Gain = Gains?.GainOf(sources[at]) ?? 1;
            feed.SelectRow(sources[at]);
            int afterLast = later.IsEmpty ? sources[at] : later[0];
            Workload.Events += UpdateRow(sources[at], at + 1 < sources.Length ? sources[at + 1] : afterLast);
        }
    }

    /// <summary>Whether the connection still has the target, synapses, rule and traces that this was made for.</summary>
    public bool IsCurrent(SparseConnection connection) =>
        Target == TargetOf(connection)
        && connection.Plasticity!.RuleAtSynapses == rule
        && connection.Rows == matrix
        && matrix is not DynamicMatrix
        && connection.Plasticity.Pre == pre;

    /// <summary>Applies every update that has been put off. Only between two steps.</summary>
    public virtual void CatchUpAll() { }

    /// <summary>Finishes whatever is pending, before another kernel takes over.</summary>
    public virtual void Retire() { }

    [MethodImpl(AggressiveInlining)]
    protected void PostSpike<TOne, TRule>(TRule rule, nint source, long position)
        where TOne : struct, ILane<TOne>, ICpuLane<TOne>
        where TRule : struct, ILearningRule => rule.PostSpike<TOne, OneSynapse<TOne>>(new(Inputs, source, position));

    /// <summary>Returns the length of the row. The next one is named so that it can be prefetched.</summary>
    protected abstract nint UpdateRow(int source, int next);

    protected abstract void UpdateColumn(int column, int next);

    [MethodImpl(AggressiveOptimization)]
    private void UpdateColumns(long step)
    {
        ReadOnlySpan<int> targets = fired[step];
        if (targets.IsEmpty)
        {
            return;
        }

        feed.Enter(RuleEvent.PostSpike, step);
        for (int at = 0; at < targets.Length; at++)
        {
            feed.SelectColumn(targets[at]);
            UpdateColumn(targets[at], targets[Math.Min(at + 1, targets.Length - 1)]);
        }
    }

    /// <summary>A method of this kernel that runs at another place in the step.</summary>
    protected sealed class Stage(Action<long> run) : Kernel
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Run(long step) => run(step);
    }
}
