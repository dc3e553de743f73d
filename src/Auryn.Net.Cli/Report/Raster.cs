using Auryn.Net;
using OxyPlot;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Counts spikes in a grid of bounded size. A cell spans whole steps and whole neurons, since others would show false
/// stripes.
/// </summary>
internal sealed class Raster
{
    private const int MostColumns = 1000;
    private const int MostRows = 250;
    private const int MostMarks = 10_000;
    private const int Shades = 16;

    private readonly long firstStep;
    private readonly long endStep;
    private readonly int neurons;
    private readonly double dt;
    private readonly long stepsPerColumn;
    private readonly int neuronsPerRow;
    private readonly long[][] columns;

    public Raster(long firstStep, long endStep, int neurons, double dt)
    {
        this.firstStep = firstStep;
        this.endStep = endStep;
        this.neurons = neurons;
        this.dt = dt;
        stepsPerColumn = Parts(endStep - firstStep, MostColumns);
        neuronsPerRow = (int)Parts(neurons, MostRows);
        int width = (int)Parts(endStep - firstStep, stepsPerColumn);
        long height = Parts(neurons, neuronsPerRow);
        columns = [.. Enumerable.Range(0, width).Select(_ => new long[height])];
    }

    public string Order { get; init; } = "neuron (id)";

    public long FirstStep => firstStep;

    public double From => firstStep * dt;

    public double To => endStep * dt;

    public double BinSeconds => stepsPerColumn * dt;

    private int Rows => columns[0].Length;

    /// <summary>
    /// Takes the spikes of one step, and ignores those outside the grid. The end step counts as the one before it.
    /// </summary>
    public void Add(long step, ReadOnlySpan<TimedSpike> spikes)
    {
        if (step < firstStep || step > endStep)
        {
            return;
        }

        long[] column = columns[(Math.Min(step, endStep - 1) - firstStep) / stepsPerColumn];
        foreach (TimedSpike spike in spikes)
        {
            if (spike.Id < neurons)
            {
                column[spike.Id / neuronsPerRow]++;
            }
        }
    }

    /// <summary>The mean rate in Hz at the middle of each column.</summary>
    public IEnumerable<DataPoint> PopulationRate() =>
        columns.Select(
            (column, index) =>
            {
                double start = From + (index * BinSeconds);
                double seconds = Math.Min(BinSeconds, To - start);
                return new DataPoint(start + (seconds / 2), column.Sum() / (neurons * seconds));
            }
        );

    /// <summary>Few spikes are drawn as marks, and many as shades.</summary>
    public Html Draw(Figures figures, Html subject, Func<OxyRect, Html>? margins = null)
    {
        PlotModel plot = Chart.Of(
            [],
            Chart.Across(Figures.Time, From, To),
            Chart.Up(Order, -0.5, neurons - 0.5).Whole()
        );
        long[] counts = [.. columns.SelectMany(column => column).Where(count => count > 0).Order()];
        if (counts.Length <= MostMarks)
        {
            return figures.Wide(plot, 300, subject, area =>
                Html.Of($"{Overlay(area, Marks(area))}{margins?.Invoke(area)}")
            );
        }

        // A few very busy cells must not bleach all others.
        long darkest = counts[counts.Length * 99 / 100];
        Html cell = $"A cell spans {neuronsPerRow:N0} of the neurons and {Html.Rounded(1000 * BinSeconds)} ms";
        string topRate = Html.Rounded(darkest / (neuronsPerRow * BinSeconds));
        Html caption = $"{subject} {cell}; the darkest fire at {topRate} Hz or more.";
        return figures.Wide(plot, 300, caption, area =>
            Html.Of($"{Overlay(area, Picture(darkest))}{margins?.Invoke(area)}")
        );
    }

    private static long Parts(long total, long size) => (total + size - 1) / size;

    // One unit is one cell. The view cuts off what the last column and the top row reach beyond the axes.
    private Html Overlay(OxyRect area, Html content)
    {
        double width = (double)(endStep - firstStep) / stepsPerColumn;
        double height = (double)neurons / neuronsPerRow;
        Html place = $"x=\"{area.Left}\" y=\"{area.Top}\" width=\"{area.Width}\" height=\"{area.Height}\"";
        Html view = $"0 {Rows - height:0.###} {width:0.###} {height:0.###}";
        return Html.Of($"""<svg {place} viewBox="{view}" preserveAspectRatio="none">{content}</svg>""");
    }

    private Html Marks(OxyRect area)
    {
        double length = Math.Max(0.9, 2 * Rows / area.Height);
        string Mark(int x, int row) =>
            FormattableString.Invariant($"M{x}.5 {Rows - row - 0.5 - (length / 2):0.#}v{length:0.#}");
        IEnumerable<int> BusyRows(long[] column) => Enumerable.Range(0, Rows).Where(row => column[row] > 0);
        IEnumerable<string> marks = columns.SelectMany((column, x) => BusyRows(column).Select(row => Mark(x, row)));
        return Html.Of($"""<path class="spikes" d="{Html.Trusted(string.Concat(marks))}"/>""");
    }

    private Html Picture(long darkest)
    {
        byte Shade(long count) => (byte)Math.Min(Shades - 1, Parts(count * (Shades - 1), darkest));
        byte[] Pixels(int row) => [.. columns.Select(column => Shade(column[row]))];
        byte[][] rows = [.. Enumerable.Range(0, Rows).Reverse().Select(Pixels)];
        var palette = OxyPalette.Interpolate(
            Shades,
            OxyColors.White,
            OxyColor.Parse("#5B9BCB"),
            OxyColor.Parse("#0B2545")
        );
        var png = Html.Trusted(Convert.ToBase64String(PngImage.Encode(rows, palette.Colors)));
        return Html.Of($"""<image width="{columns.Length}" height="{Rows}" href="data:image/png;base64,{png}"/>""");
    }
}
