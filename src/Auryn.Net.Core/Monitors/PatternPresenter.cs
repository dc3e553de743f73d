namespace Auryn.Net;

/// <summary>Sets the gains of a Poisson group. What it shows follows from the clock alone.</summary>
internal sealed class PatternPresenter : NetworkMonitor
{
    private readonly PatternSchedule schedule;
    private readonly PatternMember[][] patterns;
    private readonly long on;
    private readonly long period;

    public PatternPresenter(Network network, int size, PatternSchedule schedule)
    {
        this.schedule = schedule;
        patterns = PatFile.Read(schedule.File, size, network.Log);
        if (patterns.Length == 0)
        {
            throw new InputException(schedule.File, 0, "there is no pattern to present.");
        }

        on = network.AtLeastOneStep(schedule.On);
        period = on + network.Steps(schedule.Off);
    }

    public NeuronGroup Group { get; set; } = null!;

    /// <summary>What is shown when, in the form of parameters, for a checkpoint to compare.</summary>
    public string Timetable =>
        $"on = {on} steps, off = {period - on} steps, "
        + $"order = {(schedule.RandomOrder ? "random" : "sequential")}, file = {Path.GetFileName(schedule.File)}";

    internal override string Label => $"{base.Label} {Group.Name}";

    internal override long NextSample(long clock)
    {
        if (clock < 0)
        {
            return 0;
        }

        long periodStart = clock / period * period;
        return periodStart + (clock % period < on ? on : period);
    }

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
        int shown = ShownAt(LastSample);
        Span<float> gains = Group.State.Values.Write(0, Group.Own.Count);
        gains.Clear();
        foreach ((int id, float gamma) in shown < 0 ? [] : patterns[shown])
        {
            int local = Group.Own.Local(id);
            if (local >= 0)
            {
                gains[local] = gamma;
            }
        }

        if (Recordings is [var log])
        {
            log.Write(time, shown);
        }
    }

    /// <summary>The pattern, or -1 in a pause.</summary>
    private int ShownAt(long clock)
    {
        if (clock % period >= on)
        {
            return -1;
        }

        long turn = clock / period;
        return schedule.RandomOrder
            ? new RandomSource(Group.Key, (ulong)turn).NextInteger(patterns.Length)
            : (int)(turn % patterns.Length);
    }
}
