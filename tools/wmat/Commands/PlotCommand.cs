using System.CommandLine;
using System.Text;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SpikeNet.Wmat;

internal static class PlotCommand
{
    private const int MostCells = 100;
    private const int Bins = 50;
    private const int PanelWidth = 600;
    private const int PanelHeight = 500;

    public static Command Create(ILogger log)
    {
        Option<string> output = MatrixCommand.OutputOption("The SVG file to write.");
        var command = new MatrixCommand("plot", "Draw a matrix and the histogram of its weights as SVG.", log) { output };
        command.SetAction(call =>
        {
            string path = call.GetRequiredValue(output);
            if (RankFiles.ExtensionOf(path) is not (".svg" or ""))
            {
                throw new InputException(path, 0, "the plot is SVG, so name it .svg.");
            }

            Matrix matrix = command.Open(call);
            string svg = $"""
                <svg xmlns="http://www.w3.org/2000/svg" width="{2 * PanelWidth}" height="{PanelHeight}" viewBox="0 0 {2 * PanelWidth} {PanelHeight}">
                {Panel(Map(matrix), 0)}
                {Panel(Histogram(matrix), 1)}
                </svg>

                """;
            using var file = new AtomicFile(path);
            file.Stream.Write(Encoding.UTF8.GetBytes(svg));
            file.Commit();
        });
        return command;
    }

    // OxyPlot numbers each export's clip paths from 1, so two in one document would collide.
    private static string Panel(PlotModel plot, int place) => $"<g transform=\"translate({place * PanelWidth})\">"
        + SvgExporter.ExportToString(plot, PanelWidth, PanelHeight, isDocument: false)
            .Replace("id=\"clipPath", $"id=\"panel{place}clip").Replace("#clipPath", $"#panel{place}clip")
        + "</g>";

    private static PlotModel Map(Matrix matrix)
    {
        long height = Math.Max(1, (matrix.Rows + MostCells - 1L) / MostCells), width = Math.Max(1, (matrix.Columns + MostCells - 1L) / MostCells);
        double?[] sums = new double?[MostCells * MostCells];
        matrix.Scan((_, entries) =>
        {
            foreach (MatrixEntry entry in entries)
            {
                ref double? sum = ref sums[(entry.Row / height * MostCells) + (entry.Column / width)];
                sum = (sum ?? 0) + entry.Value;
            }
        });

        var cells = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSpeed };
        foreach ((int cell, double? sum) in sums.Index().Where(cell => cell.Item is not null))
        {
            long top = cell / MostCells * height, left = cell % MostCells * width;
            long bottom = Math.Min(top + height, matrix.Rows), right = Math.Min(left + width, matrix.Columns);
            cells.Items.Add(new RectangleItem(left, right, top, bottom, sum!.Value / ((bottom - top) * (right - left))));
        }

        string meaning = height * width == 1 ? "weight" : $"mean weight of {height} x {width} pairs";
        return Plot($"{matrix.Rows} x {matrix.Columns}", cells,
            new LinearAxis { Position = AxisPosition.Bottom, Title = "postsynaptic neuron", Minimum = 0, Maximum = Math.Max(1, matrix.Columns) },
            new LinearAxis { Position = AxisPosition.Left, Title = "presynaptic neuron", Minimum = 0, Maximum = Math.Max(1, matrix.Rows), StartPosition = 1, EndPosition = 0 },
            new LinearColorAxis { Position = AxisPosition.Right, Title = meaning, Palette = OxyPalettes.Viridis() });
    }

    private static PlotModel Histogram(Matrix matrix)
    {
        var weights = new Summary();
        ScanWeights(matrix, weight => weights.Add(weight));
        (double least, double most) = weights.Count == 0 ? (0, 0) : (weights.Min, weights.Max);
        double margin = least < most ? 0 : least == 0 ? 1 : Math.Abs(least) / 2;
        double start = least - margin, width = (most + margin - start) / Bins;
        long[] counts = new long[Bins];
        ScanWeights(matrix, weight => counts[Math.Min(Bins - 1, (int)((weight - start) / width))]++);

        var bars = new RectangleBarSeries { FillColor = OxyColors.SteelBlue, StrokeThickness = 0 };
        foreach ((int bin, long count) in counts.Index())
        {
            bars.Items.Add(new RectangleBarItem(start + (bin * width), 0, start + ((bin + 1) * width), count));
        }

        return Plot($"{weights.Count} synapses", bars,
            new LinearAxis { Position = AxisPosition.Bottom, Title = "weight" },
            new LinearAxis { Position = AxisPosition.Left, Title = "synapses", Minimum = 0 });
    }

    private static void ScanWeights(Matrix matrix, Action<float> weight) => matrix.Scan((_, entries) =>
    {
        foreach (MatrixEntry entry in entries)
        {
            weight(entry.Value);
        }
    });

    private static PlotModel Plot(string title, Series series, params Axis[] axes)
    {
        var plot = new PlotModel { Title = title, Background = OxyColors.White, DefaultFont = "sans-serif", Padding = new OxyThickness(16), Series = { series } };
        Array.ForEach(axes, plot.Axes.Add);
        return plot;
    }
}
