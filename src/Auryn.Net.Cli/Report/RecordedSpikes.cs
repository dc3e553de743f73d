using Auryn.Net;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>The files of one spike recording, and the steps that they cover.</summary>
internal sealed class RecordedSpikes
{
    private readonly FinishedRun run;
    private readonly RecordedFile recording;
    private readonly string[] paths;

    public RecordedSpikes(FinishedRun run, RecordedFile recording, string[] paths)
    {
        this.run = run;
        this.recording = recording;
        this.paths = paths;
        using SortedMerge<TimedSpike, ByTime> merge = Open();
        double earliest = merge.Read() is [var spike, ..] ? spike.Time : run.StartSeconds;
        (double from, double to) = run.TimeOf(recording, earliest);
        First = run.StepAt(from);
        End = Math.Max(First + 1, run.StepAt(to));
    }

    public long First { get; }

    public long End { get; }

    public int Neurons => recording.Neurons ?? 0;

    /// <summary>Passes each step that has spikes, with those by ascending id.</summary>
    public void Scan(Action<long, ReadOnlySpan<TimedSpike>> step)
    {
        using SortedMerge<TimedSpike, ByTime> merge = Open();
        double previous = 0;
        for (ReadOnlySpan<TimedSpike> spikes = merge.Read(); !spikes.IsEmpty; spikes = merge.Read())
        {
            if (spikes[0].Time < previous)
            {
                throw new InputException(recording.File, 0, "the spikes are damaged: their times run backwards.");
            }

            previous = spikes[0].Time;
            step(run.StepAt(previous), spikes);
        }
    }

    /// <summary>As <see cref="Scan"/>, for the spikes within some stretches, which must ascend.</summary>
    public void ScanWithin(IReadOnlyList<Stretch> stretches, Action<int, int> spikeOfStretchAndNeuron)
    {
        int at = 0;
        Scan(
            (step, spikes) =>
            {
                while (at < stretches.Count && stretches[at].End <= step)
                {
                    at++;
                }

                foreach (TimedSpike spike in at < stretches.Count && stretches[at].First <= step ? spikes : [])
                {
                    if (spike.Id < Neurons)
                    {
                        spikeOfStretchAndNeuron(at, spike.Id);
                    }
                }
            }
        );
    }

    /// <summary>Merged, because a neuron's spikes lie in several files if it changed ranks at a resume.</summary>
    private SortedMerge<TimedSpike, ByTime> Open()
    {
        var merge = new SortedMerge<TimedSpike, ByTime>();
        try
        {
            Array.ForEach(paths, path => merge.Add(new SpikeReader(path), ascends: true));
            return merge;
        }
        catch
        {
            merge.Dispose();
            throw;
        }
    }
}
