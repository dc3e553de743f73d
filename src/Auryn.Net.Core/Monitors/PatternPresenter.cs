namespace Auryn.Net;

/// <summary>Sets the gains of a Poisson group as a timetable says.</summary>
internal sealed class PatternPresenter(NeuronGroup group, PatternTimetable timetable, string? log) : NetworkMonitor
{
    internal override string Label => $"{base.Label} {group.Name}";

    internal override long NextSample(long clock) => timetable.NextChange(clock);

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
        int shown = timetable.ShownAt(LastSample);
        Span<float> gains = group.State.Values.Write(0, group.Own.Count);
        gains.Clear();
        foreach ((int id, float gamma) in shown == PatternTimetable.Pause ? [] : timetable.Patterns[shown])
        {
            int local = group.Own.Local(id);
            if (local >= 0)
            {
                gains[local] = timetable.IgnoresGamma ? 1 : gamma;
            }
        }

        if (Recordings is [var recording])
        {
            recording.Write(time, shown);
        }
    }
}
