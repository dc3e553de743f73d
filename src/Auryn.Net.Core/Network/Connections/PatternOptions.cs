namespace Auryn.Net;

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
