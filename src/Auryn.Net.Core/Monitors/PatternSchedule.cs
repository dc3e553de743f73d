namespace Auryn.Net;

/// <summary>
/// How a stimulus group presents the patterns of a pat file: each for a while, with a pause after it.
/// </summary>
public sealed record PatternSchedule
{
    /// <summary>The path of the pat file.</summary>
    public required string File { get; init; }

    /// <summary>The rate of a member with gamma 1, in Hz, on top of the background.</summary>
    public required float Rate { get; init; }

    /// <summary>The rate of all neurons at all times, in Hz.</summary>
    public float Background { get; init; }

    /// <summary>How long each pattern is shown, in seconds.</summary>
    public double On { get; init; } = 0.1;

    /// <summary>The pause after it, in seconds.</summary>
    public double Off { get; init; } = 0.1;

    /// <summary>Whether each pattern is drawn at random, rather than taken in the order of the file.</summary>
    public bool RandomOrder { get; init; }

    /// <summary>
    /// A file for a line <c>time pattern</c> at each change. Patterns count from 0, and -1 is a pause.
    /// </summary>
    public string? Log { get; init; }
}
