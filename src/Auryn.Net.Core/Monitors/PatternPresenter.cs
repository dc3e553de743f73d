namespace Auryn.Net;

/// <summary>How a stimulus group presents the patterns of a pat file: each for a while, with a pause after it.</summary>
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

    /// <summary>A file for a line <c>time pattern</c> at each change. Patterns count from 0, and -1 is a pause.</summary>
    public string? Log { get; init; }
}

/// <summary>Sets the gains of a Poisson group. What it shows follows from the clock alone.</summary>
internal sealed class PatternPresenter : NetworkMonitor
{
    private readonly PatternSchedule schedule;
    private readonly PatternMember[][] patterns;
    private readonly long on, period;

    public PatternPresenter(Network network, int size, PatternSchedule schedule)
    {
        (this.schedule, patterns) = (schedule, PatFile.Read(schedule.File, size, network.Log));
        if (patterns.Length == 0)
        {
            throw new InputException(schedule.File, 0, "there is no pattern to present.");
        }

        on = network.AtLeastOneStep(schedule.On);
        period = on + network.Steps(schedule.Off);
    }

    public NeuronGroup Group { get; set; } = null!;

    internal override string Label => $"{base.Label} {Group.Name}";

    internal override long NextSample(long clock) => clock < 0 ? 0 : (clock / period * period) + (clock % period < on ? on : period);

    protected override void Start()
    {
        Group.State.Set("gain", 0);
        if (schedule.Log is { } log)
        {
            Record(new("stimulus_log", log, false, Group.Name), Network.Ranks.Rank == 0);
        }
    }

    protected override void Sample(double time)
    {
        long turn = LastSample / period;
        int shown = LastSample % period >= on ? -1
            : schedule.RandomOrder ? new RandomSource(Group.Key, (ulong)turn).NextInteger(patterns.Length)
            : (int)(turn % patterns.Length);
        Span<float> gains = Group.State.Values.Write(0, Group.Own.Count);
        gains.Clear();
        foreach ((int id, float gamma) in shown < 0 ? [] : patterns[shown])
        {
            if (Group.Own.Local(id) is >= 0 and int local)
            {
                gains[local] = gamma;
            }
        }

        if (Recordings is [var log])
        {
            log.Write(time, shown);
        }
    }
}
