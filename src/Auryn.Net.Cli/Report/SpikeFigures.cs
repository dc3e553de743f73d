using Auryn.Net;
using Microsoft.Extensions.Logging;
using OxyPlot;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Draws a spike recording from one pass over its files: rasters, the population rate, and the distributions of rates,
/// CVs and correlations.
/// </summary>
internal sealed class SpikeFigures
{
    private const int CloseUpNeurons = 100;
    private const double CloseUpSeconds = 0.5;

    private readonly int neurons;
    private readonly Raster whole;
    private readonly Raster? closeUp;
    private readonly SpikeTrains trains;
    private readonly PairCorrelations pairs;
    private readonly LayeredRaster layers;
    private long drawn;
    private long strays;

    private SpikeFigures(FinishedRun run, int neurons, double earliestSpike, LayeredRaster layers)
    {
        long first = run.StepAt(RecordingStart(run, earliestSpike));
        long end = Math.Max(first + 1, run.StepAt(run.EndSeconds));
        long closeUpSteps = Math.Max(1, run.StepAt(CloseUpSeconds));
        this.neurons = neurons;
        whole = new(first, end, neurons, run.Dt);
        if (neurons > 2 * CloseUpNeurons || end - first > 2 * closeUpSteps)
        {
            closeUp = new(Math.Max(first, end - closeUpSteps), end, Math.Min(neurons, CloseUpNeurons), run.Dt);
        }

        trains = new(neurons);
        pairs = new(first, end, neurons, run.Dt);
        this.layers = layers;
    }

    public static Html Draw(
        FinishedRun run,
        RecordedFile recording,
        string[] paths,
        Figures figures,
        LayeredRaster layers,
        ILogger log
    )
    {
        GroupFacts? group = run.Groups.FirstOrDefault(group => group.Name == recording.Source);
        int neurons = recording.Neurons ?? 0;
        if (neurons <= 0)
        {
            return Html.Of($"<p>No neurons were recorded.</p>");
        }

        // Merged, because a neuron's spikes lie in several files if it changed ranks at a resume.
        using var merge = new SortedMerge<TimedSpike, ByTime>();
        Array.ForEach(paths, path => merge.Add(new SpikeReader(path), ascends: true));
        ReadOnlySpan<TimedSpike> spikes = merge.Read();
        var result = new SpikeFigures(run, neurons, spikes.IsEmpty ? run.StartSeconds : spikes[0].Time, layers);
        layers.Begin(recording.Title, neurons);
        for (double previous = 0; !spikes.IsEmpty; spikes = merge.Read())
        {
            if (spikes[0].Time < previous)
            {
                throw new InputException(recording.File, 0, "the spikes are damaged: their times run backwards.");
            }

            previous = spikes[0].Time;
            result.Add(run, spikes);
        }

        if (result.strays > 0)
        {
            log.Warn(
                $"{recording.File}: left out {result.strays} of the spikes, "
                    + $"which lie after the run's end or beyond the {neurons} recorded neurons."
            );
        }

        if (recording.PerRank && paths.Length < run.Ranks.Length)
        {
            log.Warn(
                $"{recording.File}: there are files for only {paths.Length} of the {run.Ranks.Length} ranks, "
                    + "so spikes may be missing."
            );
        }
        else if (neurons == group?.Size && result.drawn < group.Spikes)
        {
            log.Warn(
                $"{recording.File}: the recording holds only {result.drawn} "
                    + $"of the {group.Spikes} spikes that the run counted."
            );
        }

        return result.ToHtml(figures);
    }

    // After a resume, a recording may reach back into earlier runs. A first spike soon after 0 means that it began at
    // 0.
    private static double RecordingStart(FinishedRun run, double earliestSpike) =>
        earliestSpike < 0.1 * run.StartSeconds ? 0 : Math.Min(earliestSpike, run.StartSeconds);

    private void Add(FinishedRun run, ReadOnlySpan<TimedSpike> spikes)
    {
        long step = run.StepAt(spikes[0].Time);
        int kept = step > run.StepAt(run.EndSeconds) ? 0 : spikes.Length;
        while (kept > 0 && spikes[kept - 1].Id >= neurons)
        {
            kept--;
        }

        drawn += kept;
        strays += spikes.Length - kept;
        whole.Add(step, spikes[..kept]);
        closeUp?.Add(step, spikes[..kept]);
        trains.Add(spikes[..kept]);
        pairs.Add(step, spikes[..kept]);
        layers.Add(spikes[..kept]);
    }

    private Html ToHtml(Figures figures)
    {
        double seconds = whole.To - whole.From;
        DataPoint[] rates = [.. whole.PopulationRate()];
        PlotModel rate = LinePlot.Of([rates], Chart.Across("time (s)", whole.From, whole.To), Chart.Up("rate (Hz)", 0));
        string bin = Html.Rounded(1000 * whole.BinSeconds);
        string mean = Html.Rounded(drawn / (neurons * seconds));
        string enoughSpikes = $" with {SpikeTrains.FewestSpikesForCv} or more spikes";
        string counted = $" among {pairs.Neurons} neurons, in bins of {Html.Rounded(1000 * pairs.BinSeconds)} ms";
        Html[] parts =
        [
            whole.Draw(figures, $"{drawn:N0} spikes of {neurons:N0} neurons."),
            figures.Wide(rate, 180, $"Population rate in bins of {bin} ms: mean {mean} Hz."),
            closeUp?.Draw(figures, $"Close-up of the first neurons at the end of the run.") ?? Html.Empty,
            figures.Distribution(trains.Rates(seconds), "rate (Hz)", "neurons"),
            figures.Distribution(trains.Cvs(), "CV of inter-spike intervals (sd / mean)", "neurons", enoughSpikes),
            figures.Distribution(pairs.Distribution(), "correlation of spike counts", "active pairs", counted),
        ];
        return Html.Of($"{parts}");
    }
}
