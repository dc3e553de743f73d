namespace Auryn.Net;

/// <summary>The factor that a rule gives each arriving spike.</summary>
internal interface ISpikeGains
{
    /// <summary>Called before the spikes of a step.</summary>
    void Enter(long step);

    float GainOf(int row);
}

/// <summary>Runs the methods of a rule that belong to the source of an arriving spike.</summary>
internal sealed unsafe class SourceKernel<TRule>(SparseConnection connection) : SynapseKernel(connection), ISpikeGains
    where TRule : struct, IExtendedRule
{
    private readonly RuleFeed feed = new(connection);
    private TRule rule = (TRule)connection.Plasticity!.Rule;

    [MethodImpl(AggressiveOptimization)]
    public void Enter(long step) => feed.Enter(RuleEvent.Gain, step);

    [MethodImpl(AggressiveOptimization)]
    public float GainOf(int row) =>
        rule.Gain<ScalarLane, RuleNeurons<ScalarLane>>(RuleNeurons<ScalarLane>.Source(feed.Inputs, row)).Value;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        ReadOnlySpan<int> rows = Arrivals(step);
        if (rows.IsEmpty)
        {
            return;
        }

        feed.Enter(RuleEvent.AfterArrival, step);
        foreach (int row in rows)
        {
            rule.AfterArrival<ScalarLane, RuleNeurons<ScalarLane>>(RuleNeurons<ScalarLane>.Source(feed.Inputs, row));
        }
    }
}
