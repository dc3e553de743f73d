using OxyPlot;
using OxyPlot.Series;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>Draws where each rank's time went.</summary>
internal static class RankFigure
{
    private const int MostRanks = 128;

    public static Html Draw(FinishedRun run, Figures figures)
    {
        int ranksPerBar = Math.Max(1, (run.Ranks.Length + MostRanks - 1) / MostRanks);
        RankFacts[] shown = [.. run.Ranks.Chunk(ranksPerBar).Select(Busiest)];
        Html legend = Figures.Legend(["update", "propagate", "exchange, with waiting"]);
        Html caption = $"{legend} The busiest rank computes {run.Imbalance:0.00} times as long as the mean.";
        Html selection = ranksPerBar > 1 ? Html.Of($"Of every {ranksPerBar} ranks, the busiest is shown.") : Html.Empty;
        return Html.Of($"{figures.Wide(Bars(shown, ranksPerBar), 220, $"{caption} {selection}")}{Table(shown)}");
    }

    private static RankFacts Busiest(RankFacts[] ranks) =>
        ranks.MaxBy(rank => rank.UpdateSeconds + rank.PropagateSeconds)!;

    private static PlotModel Bars(RankFacts[] ranks, int ranksPerBar)
    {
        static RectangleBarSeries Layer(OxyColor colour) => new() { FillColor = colour, StrokeThickness = 0 };
        RectangleBarSeries[] layers = [.. Chart.Colours.Take(3).Select(Layer)];
        foreach ((int bar, RankFacts rank) in ranks.Index())
        {
            double left = ((bar + 0.1) * ranksPerBar) - 0.5;
            double bottom = 0;
            foreach ((RectangleBarSeries layer, double seconds) in layers.Zip(rank.Seconds))
            {
                layer.Items.Add(new RectangleBarItem(left, bottom, left + (0.8 * ranksPerBar), bottom + seconds));
                bottom += seconds;
            }
        }

        double right = (Math.Max(1, ranks.Length) * ranksPerBar) - 0.5;
        return Chart.Of(layers, Chart.Across("rank", -0.5, right).Whole(), Chart.Up("wall time (s)", 0));
    }

    private static Html Table(RankFacts[] ranks)
    {
        string[] times = ["update (s)", "propagate (s)", "exchange (s)"];
        var table = new HtmlTable([], ["rank", "neurons", "synapses", "events", .. times, "peak memory (MB)"]);
        foreach (RankFacts rank in ranks)
        {
            table.Add([
                rank.Rank,
                rank.Neurons,
                rank.Synapses,
                rank.Events,
                .. rank.Seconds,
                rank.PeakMemoryBytes / 1e6,
            ]);
        }

        return table.ToHtml();
    }
}
