namespace Auryn.Net;

/// <summary>When <see cref="DeferredLearningKernel{T, TRule, TIndex}"/> pays, and what it takes.</summary>
internal static class DeferredLearning
{
    // A smaller matrix stays in the cache anyway, and shorter rows do not repay their replay.
    private const int FewestSynapses = 1 << 17;
    private const int ShortestRow = 32;

    public static bool Suits(MatrixType type, int rows, double synapses) =>
        type != MatrixType.Dynamic
        && !type.IsDense()
        && synapses >= Math.Max(FewestSynapses, (double)ShortestRow * rows);

    public static double Bytes(RuleLayout rule, int rows, int targets) =>
        PostSpikeLog.BytesFor(targets, rule.PostTraces.Count)
        + (rows * (sizeof(int) + (2.0 * sizeof(float) * rule.PreTraces.Count)));
}
