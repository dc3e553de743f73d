namespace Auryn.Net;

/// <summary>Copies a variable of the targets for a rule to read, so that it holds still during an event.</summary>
internal sealed unsafe class TargetCopyKernel(NeuronGroup group, Trace copy) : Kernel
{
    private readonly float* variable =
        group.State.Values.Pointer + group.State.StartOf(group.State.IndexOf(copy.Key.Shape.CopyOf!));

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step) =>
        new Span<float>(variable, copy.Count).CopyTo(new(copy.Values.Pointer, copy.Count));
}

/// <summary>Changes what a rule keeps for each target that has fired.</summary>
internal sealed unsafe class TargetSpikeKernel<TRule>(SparseConnection connection) : Kernel
    where TRule : struct, IExtendedRule
{
    private readonly RuleFeed feed = new(connection);
    private readonly SpikeLog fired = connection.Target.Fired;
    private TRule rule = (TRule)connection.Plasticity!.Rule;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        ReadOnlySpan<int> columns = fired[step];
        if (columns.IsEmpty)
        {
            return;
        }

        feed.Enter(RuleEvent.AfterPostSpike, step);
        foreach (int column in columns)
        {
            var target = RuleNeurons<ScalarLane>.Targets(feed.Inputs, column);
            rule.AfterPostSpike<ScalarLane, RuleNeurons<ScalarLane>>(target);
        }
    }
}

/// <summary>Advances what a rule keeps for all targets by one step.</summary>
internal sealed unsafe class TargetStepKernel<T, TRule>(SparseConnection connection) : Kernel
    where T : struct, ILane<T>, ICpuLane<T>
    where TRule : struct, IExtendedRule
{
    private readonly RuleFeed feed = new(connection);
    private readonly nint count = connection.Target.Own.Count;
    private TRule rule = (TRule)connection.Plasticity!.Rule;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        feed.Enter(RuleEvent.Step, step);
        RuleInputs* inputs = feed.Inputs;
        for (nint column = 0; column < count; column += T.Width)
        {
            rule.Step<T, RuleNeurons<T>>(RuleNeurons<T>.Targets(inputs, column));
        }
    }
}
