namespace Auryn.Net;

/// <summary>Sets the gains of a Poisson group as a timetable says.</summary>
internal sealed class PatternPresenter(NeuronGroup group, PatternTimetable timetable, string? log) : NetworkMonitor
{
    /// <summary>When the last timetable took over. A checkpoint may come before its first sample.</summary>
    private long takeover = -1;

    public NeuronGroup Group => group;

    public PatternTimetable Timetable { get; set; } = timetable;

    internal override string Label => $"{base.Label} {group.Name}";

    internal override long NextSample(long clock) => clock < takeover ? takeover : Timetable.NextChange(clock);

    /// <summary>Shows another timetable from the next step on.</summary>
    public void Begin(PatternTimetable next)
    {
        Timetable = next;
        takeover = Network.Clock;
        LastSample = -1;
    }

    protected override void Start()
    {
        group.State.Set("gain", 0);
        if (log is not null)
        {
            Record(new("stimulus_log", log, false, group.Name), Network.Ranks.Rank == 0);
        }
    }

    protected override void Sample(double time)
    {
        int shown = Timetable.ShownAt(LastSample);
        Span<float> gains = group.State.Values.Write(0, group.Own.Count);
        gains.Clear();
        foreach ((int id, float gamma) in shown == PatternTimetable.Pause ? [] : Timetable.Patterns[shown])
        {
            int local = group.Own.Local(id);
            if (local >= 0)
            {
                gains[local] = Timetable.IgnoresGamma ? 1 : gamma;
            }
        }

        if (Recordings is [var recording])
        {
            recording.Write(time, shown);
        }
    }
}
