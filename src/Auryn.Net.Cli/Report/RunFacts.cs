using OxyPlot.Series;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>The parts of the page that run.json alone fills.</summary>
internal static class RunFacts
{
    private const int MostRanks = 128;
    private const int MostTableBytes = 150_000;

    public static Html Heading(FinishedRun run)
    {
        (string Label, string Value)[] tiles =
        [
            ("neurons", FormattableString.Invariant($"{run.Groups.Sum(group => (double)group.Size):N0}")),
            ("synapses", FormattableString.Invariant($"{run.Ranks.Sum(rank => (double)rank.Synapses):N0}")),
            ($"simulated{SinceResume(run)}", $"{Html.Rounded(run.SimulatedSeconds)} s"),
            ("to build", $"{Html.Rounded(run.BuildSeconds)} s"),
            ("to run", $"{Html.Rounded(run.RunSeconds)} s"),
            (run.Ranks.Length == 1 ? "rank" : "ranks", $"{run.Ranks.Length}"),
        ];
        return Html.Of(
            $"""
            <h1>{Path.GetFileName(run.Model)}</h1>
            <p class="aside">{run.Model} · seed {run.Seed} · dt {1000
                * run.Dt:g6} ms · {run.Device} · {run.Communicator} · SpikeNet {run.Version}
            {(run.StartSeconds > 0 ? Html.Of($"· resumed at {run.StartSeconds:g9} s") : null)}</p>
            {(
                run.Status == "done"
                    ? null
                    : Html.Of($"""<p class="note">The run stopped at {run.EndSeconds:g9} s: {run.Status}</p>""")
            )}
            <div class="tiles">{tiles.Select(tile => Html.Of($"<div><b>{tile.Value}</b>{tile.Label}</div>"))}</div>
            """
        );
    }

    public static Html Groups(FinishedRun run) =>
        Table(
            ["group", "model"],
            ["neurons", $"spikes{SinceResume(run)}", $"rate{SinceResume(run)} (Hz)"],
            [
                .. run.Groups.Select(group =>
                    new object?[] { group.Name, group.Model, group.Size, group.Spikes, group.Rate }
                ),
            ]
        );

    public static Html Files(FinishedRun run) =>
        Table(
            ["file", "kind", "source", "detail"],
            [],
            [
                .. run.Files.Select(file =>
                    new object?[]
                    {
                        file.PerRank ? $"{file.File} (per rank)" : file.File,
                        file.Kind,
                        file.Source,
                        file.Detail,
                    }
                ),
            ]
        );

    public static Html Ranks(FinishedRun run, Figures figures)
    {
        int ranksPerBar = Math.Max(1, (run.Ranks.Length + MostRanks - 1) / MostRanks);
        RankFacts[] shown =
        [
            .. run
                .Ranks.Chunk(ranksPerBar)
                .Select(ranks => ranks.MaxBy(rank => rank.UpdateSeconds + rank.PropagateSeconds)!),
        ];
        RectangleBarSeries[] phases =
        [
            .. Chart
                .Colours.Take(3)
                .Select(colour => new RectangleBarSeries { FillColor = colour, StrokeThickness = 0 }),
        ];
        foreach ((int bar, RankFacts rank) in shown.Index())
        {
            double left = ((bar + 0.1) * ranksPerBar) - 0.5,
                bottom = 0;
            foreach (
                (RectangleBarSeries phase, double seconds) in phases.Zip([
                    rank.UpdateSeconds,
                    rank.PropagateSeconds,
                    rank.ExchangeSeconds,
                ])
            )
            {
                phase.Items.Add(new RectangleBarItem(left, bottom, left + (0.8 * ranksPerBar), bottom += seconds));
            }
        }

        Html caption =
            $"{Figures.Legend(["update", "propagate", "exchange, with waiting"])} The busiest rank computes {run.Imbalance:0.00} times as long as the mean.";
        Html selection = ranksPerBar > 1 ? Html.Of($"Of every {ranksPerBar} ranks, the busiest is shown.") : Html.Empty;
        Html table = Table(
            [],
            [
                "rank",
                "neurons",
                "synapses",
                "events",
                "update (s)",
                "propagate (s)",
                "exchange (s)",
                "peak memory (MB)",
            ],
            [
                .. shown.Select(rank =>
                    new object?[]
                    {
                        (long)rank.Rank,
                        rank.Neurons,
                        rank.Synapses,
                        rank.Events,
                        rank.UpdateSeconds,
                        rank.PropagateSeconds,
                        rank.ExchangeSeconds,
                        rank.PeakMemoryBytes / 1e6,
                    }
                ),
            ]
        );
        var plot = Chart.Of(
            phases,
            Chart.Across("rank", -0.5, (Math.Max(1, shown.Length) * ranksPerBar) - 0.5).Whole(),
            Chart.Up("wall time (s)", 0)
        );
        return Html.Of($"{figures.Wide(plot, 220, $"{caption} {selection}")}{table}");
    }

    // The recordings may reach further back than the counts of run.json.
    private static string SinceResume(FinishedRun run) =>
        run.StartSeconds > 0 ? FormattableString.Invariant($" since {run.StartSeconds:g9} s") : "";

    private static Html Table(string[] wordColumns, string[] numberColumns, object?[][] rows)
    {
        int bytes = 0;
        Html[] shown =
        [
            .. rows.Select(row => Html.Of($"<tr>{row.Select(Cell)}</tr>"))
                .TakeWhile(row => (bytes += row.Bytes) <= MostTableBytes),
        ];
        return Html.Of(
            $"""
            <div class="table"><table><tr>{wordColumns.Select(name =>
                Html.Of($"<th>{name}</th>")
            )}{numberColumns.Select(name => Html.Of($"""<th class="number">{name}</th>"""))}</tr>
            {shown}</table></div>{(
                shown.Length < rows.Length
                    ? Html.Of($"<p>run.json lists {rows.Length - shown.Length:N0} more.</p>")
                    : null
            )}
            """
        );
    }

    private static Html Cell(object? value) =>
        value is long or double
            ? Html.Of($"""<td class="number">{(value is double number ? Html.Rounded(number) : value):N0}</td>""")
            : Html.Of($"<td>{value}</td>");
}
