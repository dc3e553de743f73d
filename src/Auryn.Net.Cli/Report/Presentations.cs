using Auryn.Net;

namespace SpikeNet.Cli.Report;

/// <summary>A phase, or the time before the first.</summary>
internal sealed record Epoch(string Name, long First, long End);

/// <summary>Steps of one epoch in which a pattern is shown, or which are the later half of the pause after it.</summary>
internal sealed record Stretch(long First, long End, Epoch Epoch, int Pattern, bool IsPause)
{
    public long Steps => End - First;
}

/// <summary>What a stimulus log says was shown while spikes were recorded.</summary>
internal sealed class Presentations
{
    public Presentations(FinishedRun run, string log, long first, long end)
    {
        List<PatternLogEntry> entries = PatternLog.Read(log);
        long StepOf(int entry) => entry < entries.Count ? run.StepAt(entries[entry].Time) : end;
        Epochs = [.. EpochsOf(run, first, end).Where(epoch => epoch.First < epoch.End)];
        for (int entry = 0; entry < entries.Count; entry++)
        {
            long onset = StepOf(entry);
            Epoch? epoch = Array.Find(Epochs, epoch => onset >= epoch.First && onset < epoch.End);
            if (epoch is null || entries[entry].Pattern < 0)
            {
                continue;
            }

            long offset = Math.Min(StepOf(entry + 1), epoch.End);
            bool pauses = entry + 1 < entries.Count && entries[entry + 1].Pattern < 0;
            long pauseEnd = pauses ? Math.Min(StepOf(entry + 2), epoch.End) : offset;
            Stretches.Add(new(onset, offset, epoch, entries[entry].Pattern, IsPause: false));
            Stretches.Add(new((offset + pauseEnd) / 2, pauseEnd, epoch, entries[entry].Pattern, IsPause: true));
        }

        Stretches.RemoveAll(stretch => stretch.Steps <= 0);
    }

    public Epoch[] Epochs { get; }

    /// <summary>In the order of time.</summary>
    public List<Stretch> Stretches { get; } = [];

    public static int PatternsOf(IEnumerable<Stretch> stretches) =>
        stretches.DistinctBy(shown => shown.Pattern).Count();

    public Stretch[] ShownIn(Epoch epoch) =>
        [.. Stretches.Where(stretch => stretch.Epoch == epoch && !stretch.IsPause)];

    /// <summary>
    /// The presentations that tell what a neuron prefers: those of the first epoch with several patterns. Learning takes
    /// time, so they are its later half if that shows them all.
    /// </summary>
    public Stretch[] Telling()
    {
        Stretch[] shown = Epochs.Select(ShownIn).FirstOrDefault(stretches => PatternsOf(stretches) > 1, []);
        Stretch[] later = shown[(shown.Length / 2)..];
        return PatternsOf(later) == PatternsOf(shown) ? later : shown;
    }

    private static IEnumerable<Epoch> EpochsOf(FinishedRun run, long first, long end)
    {
        if (run.Phases is [var earliest, ..])
        {
            yield return new($"Before phase '{earliest.Name}'", first, Math.Min(end, run.StepAt(earliest.Start)));
        }
        else
        {
            yield return new("The whole run", first, end);
        }

        foreach (PhaseFacts phase in run.Phases)
        {
            yield return new(
                $"Phase '{phase.Name}'",
                Math.Max(first, run.StepAt(phase.Start)),
                Math.Min(end, run.StepAt(phase.Stop))
            );
        }
    }
}
