namespace Auryn.Net;

/// <summary>All that a <see cref="SparseConnection"/> can be told when it is declared.</summary>
public sealed record ConnectionOptions
{
    /// <summary>The first weights: a number or a distribution. Synapses from a file or a matrix bring their own.</summary>
    public Initializer Weight { get; init; } = 1;

    /// <summary>Which synapses exist. The default is Auryn's sparseness of 0.05.</summary>
    public Connectivity Connectivity { get; init; } = Connectivity.Random(0.05);

    /// <summary>The input of the targets that the weights add to.</summary>
    public TransmitterType Transmitter { get; init; }

    /// <summary>Any variable of the targets, in place of a transmitter.</summary>
    public string? TargetVariable { get; init; }

    /// <summary>A model that takes the weights and gives a current, in place of a transmitter.</summary>
    public IPostsynapticModel? Postsynaptic { get; init; }

    /// <summary>The learning rule; null for static synapses.</summary>
    public ILearningRule? Rule { get; init; }

    /// <summary>The storage.</summary>
    public MatrixType Matrix { get; init; }

    /// <summary>Seconds added to the source's axonal delay.</summary>
    public double ExtraDelay { get; init; }

    /// <summary>Where the synapses live on a GPU. The default is the simulation's.</summary>
    public MemoryLocation? Location { get; init; }

    /// <summary>The most synapses that a row may have, in place of the connectivity's own limit.</summary>
    public int? MaxRowLength { get; init; }

    /// <summary>The most synapses that a column may have, in place of the connectivity's own limit.</summary>
    public int? MaxColumnLength { get; init; }
}

/// <summary>How <see cref="SparseConnection.LoadPatterns"/> stores patterns.</summary>
public sealed record PatternOptions
{
    /// <summary>How many patterns to take from the start of the file. The default is all.</summary>
    public int? Count { get; init; }

    /// <summary>Whether to set weights, rather than add to them.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether to pair each pattern with the next, as a synfire chain, rather than with itself.</summary>
    public bool ChainMode { get; init; }

    /// <summary>Whether to take every gamma as 1.</summary>
    public bool IgnoreGamma { get; init; }

    /// <summary>A second pat file, for the targets; the first is then for the sources.</summary>
    public string? PostFile { get; init; }
}
