namespace Auryn.Net;

/// <summary>Counts each group's spikes in each phase. It is a monitor so that checkpoints keep its counts.</summary>
internal sealed class PhaseCounter : NetworkMonitor
{
    [NonSerialized]
    private readonly SortedList<long, string> phases = [];
    private readonly Dictionary<string, (long First, long End)> spans = [];
    private readonly Dictionary<(string Phase, string Group), (long Spikes, long Steps)> counts = [];

    public IReadOnlyList<PhaseSummary> Summaries => [.. phases.Values.Where(spans.ContainsKey).Select(Summarize)];

    public IEnumerable<string> NotBegun =>
        phases.Where(phase => phase.Key >= Network.Clock).Select(phase => phase.Value);

    internal override string Label => "the counts of the phases";

    public long NextStart => phases.Keys.FirstOrDefault(start => start > Network.Clock, long.MaxValue);

    public void Add(string name, long start)
    {
        Check.That(!string.IsNullOrWhiteSpace(name), "A phase needs a name.");
        Check.That(
            !phases.Values.Contains(name, StringComparer.OrdinalIgnoreCase),
            $"There is already a phase named '{name}'. Names are matched without regard to case."
        );
        if (!phases.TryAdd(start, name))
        {
            throw new InputException($"The phases '{phases[start]}' and '{name}' start in the same step.");
        }
    }

    /// <summary>Counts the spikes of a run that ends no later than <see cref="NextStart"/>.</summary>
    public bool Count(Func<bool> run)
    {
        long first = Network.Clock;
        string? phase = phases.LastOrDefault(entry => entry.Key <= first).Value;
        long[] before = [.. Network.Groups.Select(group => group.SpikeCount)];
        try
        {
            return run();
        }
        finally
        {
            if (phase is not null && Network.Clock > first)
            {
                Note(phase, first, before);
            }
        }
    }

    private void Note(string phase, long first, long[] before)
    {
        spans[phase] = (spans.TryGetValue(phase, out var earlier) ? earlier.First : first, Network.Clock);
        foreach ((SpikingGroup group, long spikesBefore) in Network.Groups.Zip(before))
        {
            (long spikes, long steps) = counts.GetValueOrDefault((phase, group.Name));
            spikes += group.SpikeCount - spikesBefore;
            steps += Network.Clock - first;
            counts[(phase, group.Name)] = (spikes, steps);
        }
    }

    private PhaseSummary Summarize(string phase)
    {
        GroupActivity ActivityOf(SpikingGroup group)
        {
            (long spikes, long steps) = counts.GetValueOrDefault((phase, group.Name));
            return new(group.Name, spikes, steps > 0 ? spikes / (group.Size * Seconds(steps)) : 0);
        }

        return new(
            phase,
            Seconds(spans[phase].First),
            Seconds(spans[phase].End),
            [.. Network.Groups.Select(ActivityOf)]
        );
    }

    private double Seconds(long steps) => Math.Round(steps * Dt, 12);
}
