namespace Auryn.Net;

/// <summary>A file that a run has written, named without a rank.</summary>
internal sealed record OutputFile(string Kind, string File, bool PerRank, string Source)
{
    public string? Detail { get; init; }

    public int? Neurons { get; init; }

    /// <summary>The time at which its monitor starts, if that is not 0.</summary>
    public double? Start { get; init; }

    /// <summary>The time at which its monitor stops, if it does.</summary>
    public double? Stop { get; init; }
}
