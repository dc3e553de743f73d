namespace Auryn.Net;

/// <summary>Which synapses a connection has. They are the same on any number of ranks.</summary>
public abstract class Connectivity
{
    private protected Connectivity() { }

    /// <summary>No synapses, as the start of a Dense, Sparse or Dynamic matrix.</summary>
    public static Connectivity Empty { get; } = FixedProbability(0);

    /// <summary>Every pair, a neuron and itself included.</summary>
    public static Connectivity AllToAll { get; } = FixedProbability(1);

    /// <summary>Neuron i to neuron i of a group of the same size: an identity connection.</summary>
    public static Connectivity OneToOne { get; } = new OneToOneConnectivity();

    /// <summary>Whether the synapses come with weights of their own.</summary>
    internal virtual bool HasWeights => false;

    internal virtual bool MayRepeatPairs => true;

    internal virtual bool IsUserCode => false;

    /// <summary>What can send the synapses of all ranks; null if this rank knows only its own.</summary>
    internal virtual Connectivity? WholeRows => this;

    /// <summary>
    /// Auryn's sparseness: each pair with a probability, but no neuron to itself. Ranges confine it to a block.
    /// </summary>
    public static Connectivity Random(double sparseness, Range? pre = null, Range? post = null) =>
        new RandomConnectivity(Check.Probability(sparseness), Autapses.NotWithinGroup, pre, post);

    /// <summary>Each pair with a probability.</summary>
    public static Connectivity FixedProbability(double probability) =>
        new RandomConnectivity(Check.Probability(probability), Autapses.Allowed);

    /// <summary>Each pair of different ids with a probability.</summary>
    public static Connectivity FixedProbabilityNoAutapse(double probability) =>
        new RandomConnectivity(Check.Probability(probability), Autapses.Never);

    /// <summary>
    /// Each pair with a probability that is an expression of the source <c>i</c>, the target <c>j</c> and random
    /// numbers. A condition counts as 0 or 1, and so does a value beyond those.
    /// </summary>
    public static Connectivity Expression(Formula probability) => ExpressionConnectivity.Of(probability);

    /// <summary>The same number of targets for each source, drawn with replacement.</summary>
    public static Connectivity FixedNumberPost(int number) =>
        new FixedNumberPostSnippet((int)Check.NotNegative(number));

    /// <summary>The same number of sources for each target, drawn with replacement.</summary>
    public static Connectivity FixedNumberPre(int number) =>
        new FixedNumberPreConnectivity((int)Check.NotNegative(number));

    /// <summary>A number of pairs in all, drawn with replacement.</summary>
    public static Connectivity FixedNumberTotal(long number) =>
        new FixedNumberTotalConnectivity((long)Check.NotNegative(number));

    /// <summary>
    /// The synapses and weights of a wmat or MatrixMarket file, or of the per-rank set with that name.
    /// </summary>
    /// <param name="path">The file, such as <c>ee.wmat</c> for <c>ee.0.wmat</c>, <c>ee.1.wmat</c> and so on.</param>
    /// <param name="acceptWrongCount">Whether to load a file whose header gives another number of entries.</param>
    public static Connectivity FromFile(string path, bool acceptWrongCount = false) =>
        new FileConnectivity(path, acceptWrongCount);

    /// <summary>
    /// A copy of a matrix as it is when the connection is built. Each rank takes its own columns, and a ComplexMatrix
    /// takes all states.
    /// </summary>
    public static Connectivity FromMatrix(SynapticMatrix matrix) => new MatrixConnectivity(matrix);

    /// <summary>Sends this rank's synapses, the same at every call.</summary>
    internal abstract void Emit(Wiring wiring, SynapseSink sink);

    /// <summary>The expected number of synapses on all ranks, found without making them.</summary>
    internal abstract double ExpectedSynapses(Wiring wiring);

    internal virtual RowAndColumnLimits Limits(Wiring wiring) => default;
}

/// <summary>The most synapses that a whole row or column may have.</summary>
internal readonly record struct RowAndColumnLimits(int? Row, int? Column)
{
    public static RowAndColumnLimits Checked(int? maxRowLength, int? maxColumnLength)
    {
        Check.NotNegative(maxRowLength ?? 0, nameof(maxRowLength));
        Check.NotNegative(maxColumnLength ?? 0, nameof(maxColumnLength));
        return new(maxRowLength, maxColumnLength);
    }
}
