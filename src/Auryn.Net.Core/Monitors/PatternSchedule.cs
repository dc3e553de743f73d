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

    /// <summary>In place of <see cref="On"/>, seconds drawn for each showing. A negative draw counts as 0.</summary>
    public Initializer? RandomOn { get; init; }

    /// <summary>In place of <see cref="Off"/>, seconds drawn for each pause. A negative draw counts as 0.</summary>
    public Initializer? RandomOff { get; init; }

    /// <summary>The time of the first onset, in seconds.</summary>
    public double Start { get; init; }

    /// <summary>Whether every member has the gain 1, whatever its gamma.</summary>
    public bool IgnoreGamma { get; init; }

    /// <summary>
    /// The path of a file like <see cref="Log"/> to replay, in place of the start, the durations and the order.
    /// </summary>
    public string? Schedule { get; init; }

    /// <summary>Whether each pattern is drawn at random, rather than taken in the order of the file.</summary>
    public bool RandomOrder { get; init; }

    /// <summary>
    /// A file for a line <c>time pattern</c> at each change. Patterns count from 0, and -1 is a pause.
    /// </summary>
    public string? Log { get; init; }
}
