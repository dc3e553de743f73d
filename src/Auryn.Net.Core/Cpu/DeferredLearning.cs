namespace Auryn.Net;

/// <summary>When <see cref="DeferredLearningKernel{T, TRule, TIndex}"/> pays, and what it takes.</summary>
internal static class DeferredLearning
{
    // A smaller matrix stays in the cache anyway, and shorter rows do not repay their replay.
    private const int FewestSynapses = 1 << 17;
    private const int ShortestRow = 32;

    // Every row must catch up before each interval.
    private const int ShortestInterval = 64;
    private const int ManyGathers = 3;
    private const int LongRow = 256;

    // The positions of their records must fit an int.
    private const int MostListedTargets = 1 << 21;

    /// <summary>
    /// Whatever a post spike reads can be logged or replayed, except for random numbers, whose key is the step.
    /// </summary>
    public static bool Suits(Plasticity plasticity, MatrixType type, int rows, double synapses) =>
        plasticity is { UpdatesColumns: true, Interval: 0 or >= ShortestInterval }
        && !plasticity.Uses[RuleEvent.PostSpike].DrawsRandomNumbers
        && type != MatrixType.Dynamic
        && !type.IsDense()
        && synapses >= Math.Max(FewestSynapses, (double)ShortestRow * rows);

    /// <summary>
    /// A vector gathers each value that the rule reads for lanes that have no spike too, and replays whole traces for
    /// each row. So a list is faster for rules that read much, and for short rows. Both give the same bits.
    /// </summary>
    public static bool PrefersList(SparseConnection connection)
    {
        Plasticity plasticity = connection.Plasticity!;
        ConnectionMatrix matrix = connection.Store.Matrix;
        RuleUse use = plasticity.Uses[RuleEvent.PostSpike];
        uint gathers = uint.PopCount(use.Pre) + uint.PopCount(use.Post) + uint.PopCount(use.Signals);
        bool fits =
            connection.Target.Own.Count <= MostListedTargets
            && plasticity.Pre.All(trace => trace.Period == Trace.LongestPeriod);
        return fits && (gathers >= ManyGathers || matrix.SynapseCount < (long)LongRow * matrix.RowCount);
    }

    public static double Bytes(RuleLayout rule, int rows, int targets) =>
        PostSpikeLog.BytesFor(targets, rule.PostTraces.Count + rule.Signals.Count)
        + (rows * (sizeof(int) + (2.0 * sizeof(float) * rule.PreTraces.Count)));
}
