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
    private readonly long lastStep;
    private readonly Raster whole;
    private readonly Raster? closeUp;
    private readonly SpikeTrains trains;
    private readonly PairCorrelations pairs;
    private readonly LayeredRaster layers;
    private long drawn;
    private long strays;

    private SpikeFigures(FinishedRun run, RecordedSpikes spikes, LayeredRaster layers)
    {
        long first = spikes.First;
        long end = spikes.End;
        long closeUpSteps = Math.Max(1, run.StepAt(CloseUpSeconds));
        neurons = spikes.Neurons;
        lastStep = run.StepAt(run.EndSeconds);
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

        var spikes = new RecordedSpikes(run, recording, paths);
        var result = new SpikeFigures(run, spikes, layers);
        layers.Begin(recording.Title, neurons);
        spikes.Scan(result.Add);
        bool coversRun = neurons == group?.Size && recording is { Start: null, Stop: null };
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
        else if (coversRun && result.drawn < group!.Spikes)
        {
            log.Warn(
                $"{recording.File}: the recording holds only {result.drawn} "
                    + $"of the {group.Spikes} spikes that the run counted."
            );
        }

        return result.ToHtml(figures, run, group);
    }

    private void Add(long step, ReadOnlySpan<TimedSpike> spikes)
    {
        int kept = step > lastStep ? 0 : spikes.Length;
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

    /// <summary>Says why the table of groups has another rate, if it has.</summary>
    private Html OtherRate(string mean, FinishedRun run, GroupFacts? group)
    {
        if (group is null || Html.Rounded(group.Rate) == mean)
        {
            return Html.Empty;
        }

        Html recorded = $"That is for the {neurons:N0} recorded neurons from {whole.From:g9} to {whole.To:g9} s";
        Html counted = $"all {group.Size:N0} from {run.StartSeconds:g9} to {run.EndSeconds:g9} s";
        return Html.Of($" {recorded}; the {Html.Rounded(group.Rate)} Hz in the table of groups is for {counted}.");
    }

    private Html ToHtml(Figures figures, FinishedRun run, GroupFacts? group)
    {
        double seconds = whole.To - whole.From;
        DataPoint[] rates = [.. whole.PopulationRate()];
        PlotModel rate = LinePlot.Of(
            [rates],
            Chart.Across(Figures.Time, whole.From, whole.To),
            Chart.Up("rate (Hz)", 0)
        );
        string bin = Html.Rounded(1000 * whole.BinSeconds);
        string mean = Html.Rounded(drawn / (neurons * seconds));
        string enoughSpikes = $" with {SpikeTrains.FewestSpikesForCv} or more spikes";
        string counted = $" among {pairs.Neurons} neurons, in bins of {Html.Rounded(1000 * pairs.BinSeconds)} ms";
        Html[] parts =
        [
            whole.Draw(figures, $"{drawn:N0} spikes of {neurons:N0} neurons."),
            figures.Wide(
                rate,
                180,
                $"Population rate in bins of {bin} ms: mean {mean} Hz.{OtherRate(mean, run, group)}"
            ),
            closeUp?.Draw(figures, $"Close-up of the first neurons at the end of the recording.") ?? Html.Empty,
            figures.Distribution(trains.Rates(seconds), "rate (Hz)", "neurons"),
            figures.Distribution(trains.Cvs(), "CV of inter-spike intervals (sd / mean)", "neurons", enoughSpikes),
            figures.Distribution(pairs.Distribution(), "correlation of spike counts", "active pairs", counted),
        ];
        return Html.Of($"{parts}");
    }
}
