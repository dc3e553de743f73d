using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SpikeNet.Cli.Sweep;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>The report of a sweep: each rate against each varied key, and the table of runs.</summary>
internal sealed class SweepPage
{
    private const int MostRates = 12;
    private const int MostDots = 300;
    private const int MostBytes = 3_500_000;
    private const string Seed = "simulation.seed";

    private readonly SweepPlan plan;
    private readonly SweepTable table;
    private readonly Figures figures = new([]);

    public SweepPage(string folder)
    {
        plan = SweepPlan.Read(folder);
        table = new(plan, folder);
    }

    public string ToHtml()
    {
        var page = new Page(plan.Model, Heading());
        int bytes = 0;
        foreach ((int key, VariedKey varied) in plan.Varied.Index().Where(_ => table.Done > 0))
        {
            List<Html> plots = [];
            foreach (string rate in table.RateNames.Take(MostRates).TakeWhile(_ => bytes < MostBytes))
            {
                plots.Add(Page.Card($"<h3>{rate}</h3>{Draw(rate, key)}", "half"));
                bytes += plots[^1].Bytes;
            }

            int left = table.RateNames.Length - plots.Count;
            Html rest = left > 0 ? Html.Of($"<p>{SweepTable.FileName} has {left} more rates.</p>") : Html.Empty;
            page.Add($"Against {varied.Key}", $"{plots}{rest}");
        }

        page.Add("Runs", Page.Card(Runs()));
        return page.ToString();
    }

    private static bool IsSeed(VariedKey key) => key.Key.Equals(Seed, StringComparison.OrdinalIgnoreCase);

    /// <summary>Values that span decades, as learning rates do, get a logarithmic axis.</summary>
    private static Axis AxisFor(double[] places, bool areNumbers)
    {
        LinearAxis linear = areNumbers ? Chart.Across("value") : Chart.Across("value (by its number)").Whole();
        if (places.Length < 3 || places.Min() <= 0 || places.Max() < 100 * places.Min() || places.Length > 50)
        {
            return places.All(double.IsInteger) ? linear.Whole() : linear;
        }

        return new LogarithmicAxis
        {
            Position = linear.Position,
            Title = linear.Title,
            AxisTitleDistance = linear.AxisTitleDistance,
            Minimum = places.Min() / 1.5,
            Maximum = places.Max() * 1.5,
            MinorTickSize = 0,
        };
    }

    private Html Heading()
    {
        int others = plan.Runs - table.Done - table.Missing;
        Html[] tiles =
        [
            RunFacts.Tile($"{plan.Runs:N0}", "runs"),
            RunFacts.Tile($"{table.Done:N0}", "done"),
            RunFacts.Tile($"{others:N0}", "failed or stopped"),
            RunFacts.Tile($"{table.Missing:N0}", "not run yet"),
        ];
        IEnumerable<string> varied = plan.Varied.Select(key => $"{key.Key} ({key.Values.Length} values)");
        return Html.Of(
            $"""
            <h1>Sweep of {plan.Model}</h1>
            <p class="aside">{string.Join(" · ", varied.Concat(plan.Settings))}</p>
            <div class="tiles">{tiles}</div>
            """
        );
    }

    private Html Draw(string rate, int key)
    {
        string[] values = plan.Varied[key].Values;
        bool areNumbers = values.All(value => VariedKey.NumberOf(value) is not null);
        var places = values
            .Index()
            .ToDictionary(
                value => value.Item,
                value => areNumbers ? VariedKey.NumberOf(value.Item)!.Value : value.Index + 1
            );
        Dot[] dots = [.. DotsOf(rate, key, places)];
        if (dots.Length == 0)
        {
            return Html.Of($"<p>No run that is done has this rate.</p>");
        }

        bool hasLineEach = dots.DistinctBy(dot => dot.Others).Count() <= Chart.Colours.Count;
        var lines = dots.GroupBy(dot => hasLineEach ? dot.Others : "").ToList();
        LinearAxis rates = Chart.Up("rate (Hz)", 0, 1.08 * Math.Max(1e-3, dots.Max(dot => dot.Rate)));
        PlotModel plot = LinePlot.Of([.. lines.Select(Means)], AxisFor([.. places.Values], areNumbers), rates);
        bool showsDots = dots.Length <= MostDots;
        foreach ((int line, IEnumerable<Dot> ofLine) in lines.Index().Where(_ => showsDots))
        {
            var series = new ScatterSeries
            {
                MarkerType = MarkerType.Circle,
                MarkerSize = 2.5,
                MarkerFill = Chart.Colours[line],
            };
            series.Points.AddRange(ofLine.Select(dot => new ScatterPoint(dot.Place, dot.Rate)));
            plot.Series.Add(series);
        }

        Html legend = lines.Count > 1 ? Figures.Legend(lines.Select(line => line.Key)) : Html.Empty;
        string numbers = areNumbers ? "" : string.Join(", ", values.Select((value, at) => $"{at + 1}: {value}")) + ".";
        string marks = showsDots
            ? "Dots are the runs that are done, and lines their means."
            : "Means of the runs that are done.";
        return figures.Half(plot, $"{legend} {marks} {numbers}");
    }

    private static DataPoint[] Means(IEnumerable<Dot> dots)
    {
        const int MostStretches = 400;
        var line = new Envelope(MostStretches);
        foreach (var alike in dots.GroupBy(dot => dot.Place).OrderBy(alike => alike.Key))
        {
            line.Add(alike.Key, alike.Average(dot => dot.Rate));
        }

        return line.Points;
    }

    private IEnumerable<Dot> DotsOf(string rate, int key, Dictionary<string, double> places)
    {
        foreach ((int run, RunOutcome outcome) in table.Outcomes.Index())
        {
            if (outcome.Status == RunOutcome.Done && outcome.Rates.TryGetValue(rate, out double value))
            {
                var others = plan.VariedSettingsOf(run)
                    .Where((_, other) => other != key && !IsSeed(plan.Varied[other]));
                yield return new(places[plan.ValuesOf(run)[key]], value, string.Join(", ", others));
            }
        }
    }

    private Html Runs()
    {
        string[] rates = [.. table.RateNames.Take(MostRates)];
        var runs = new HtmlTable(
            ["folder", .. plan.Varied.Select(key => key.Key), "status"],
            rates,
            SweepTable.FileName
        );
        foreach ((int run, RunOutcome outcome) in table.Outcomes.Index())
        {
            IEnumerable<object?> cells = rates.Select(name =>
                outcome.Rates.TryGetValue(name, out double rate) ? rate : (object?)null
            );
            runs.Add([plan.FolderOf(run), .. plan.ValuesOf(run), outcome.Status, .. cells]);
        }

        return runs.ToHtml();
    }

    /// <summary>One run in a plot, with its values of the other keys but the seed.</summary>
    private readonly record struct Dot(double Place, double Rate, string Others);
}
