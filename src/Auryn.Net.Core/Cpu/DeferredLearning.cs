namespace Auryn.Net;

/// <summary>When <see cref="DeferredLearningKernel{T, TRule, TIndex}"/> pays, and what it takes.</summary>
internal static class DeferredLearning
{
    // A smaller matrix stays in the cache anyway, and shorter rows do not repay their replay.
    private const int FewestSynapses = 1 << 17;
    private const int ShortestRow = 32;

    // Every row must catch up before each interval.
    private const int ShortestInterval = 64;

    /// <summary>
    /// Whatever a post spike reads can be logged or replayed, except for random numbers, whose key is the step.
    /// </summary>
    public static bool Suits(Plasticity plasticity, MatrixType type, int rows, double synapses) =>
        plasticity is { UpdatesColumns: true, Interval: 0 or >= ShortestInterval }
        && !plasticity.Uses[RuleEvent.PostSpike].DrawsRandomNumbers
        && type != MatrixType.Dynamic
        && !type.IsDense()
        && synapses >= Math.Max(FewestSynapses, (double)ShortestRow * rows);

    public static double Bytes(RuleLayout rule, int rows, int targets) =>
        PostSpikeLog.BytesFor(targets, rule.PostTraces.Count + rule.Signals.Count)
        + (rows * (sizeof(int) + (2.0 * sizeof(float) * rule.PreTraces.Count)));
}
