using System.CommandLine;
using System.Text;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

internal static class PlotCommand
{
    private const int MostCells = 100;
    private const int PanelWidth = 600;
    private const int Width = 2 * PanelWidth;
    private const int Height = 500;

    public static Command Create(ILogger log)
    {
        Option<string> output = MatrixCommand.OutputOption("The SVG file to write.");
        var command = new MatrixCommand("plot", "Draw a matrix and the histogram of its weights as SVG.", log)
        {
            output,
        };
        command.SetAction(call =>
        {
            string path = call.GetRequiredValue(output);
            if (RankFiles.ExtensionOf(path) is not (".svg" or ""))
            {
                throw new InputException(path, 0, "the plot is SVG, so name it .svg.");
            }

            Matrix matrix = command.Open(call);
            var weights = Histogram.OfWeights(batch => matrix.Scan((_, entries) => batch(entries)));
            string svg = $"""
                <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}"
                     viewBox="0 0 {Width} {Height}">
                <rect width="100%" height="100%" fill="white"/>
                {Panel(Map(matrix), $"{matrix.Rows} x {matrix.Columns}", 0)}
                {Panel(weights.ToPlot("weight", "synapses"), $"{weights.Values.Count} synapses", 1)}
                </svg>

                """;
            using var file = new AtomicFile(path);
            file.Stream.Write(Encoding.UTF8.GetBytes(svg));
            file.Commit();
        });
        return command;
    }

    private static string Panel(PlotModel plot, string title, int place)
    {
        plot.Title = title;
        plot.PlotMargins = new OxyThickness(double.NaN);
        plot.Padding = new OxyThickness(16);
        string elements = Chart.ToElements(plot, PanelWidth, Height, $"panel{place}");
        return $"<g transform=\"translate({place * PanelWidth})\">{elements}</g>";
    }

    private static PlotModel Map(Matrix matrix)
    {
        long height = Math.Max(1, (matrix.Rows + MostCells - 1L) / MostCells);
        long width = Math.Max(1, (matrix.Columns + MostCells - 1L) / MostCells);
        double?[] sums = new double?[MostCells * MostCells];
        matrix.Scan(
            (_, entries) =>
            {
                foreach (MatrixEntry entry in entries)
                {
                    ref double? sum = ref sums[(entry.Row / height * MostCells) + (entry.Column / width)];
                    sum = (sum ?? 0) + entry.Value;
                }
            }
        );

        var cells = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSpeed };
        foreach ((int cell, double? sum) in sums.Index().Where(cell => cell.Item is not null))
        {
            long top = cell / MostCells * height;
            long left = cell % MostCells * width;
            long bottom = Math.Min(top + height, matrix.Rows);
            long right = Math.Min(left + width, matrix.Columns);
            cells.Items.Add(
                new RectangleItem(left, right, top, bottom, sum!.Value / ((bottom - top) * (right - left)))
            );
        }

        string meaning = height * width == 1 ? "weight" : $"mean weight of {height} x {width} pairs";
        LinearAxis sources = Chart.Up("presynaptic neuron", 0, Math.Max(1, matrix.Rows)).Whole();
        sources.StartPosition = 1;
        sources.EndPosition = 0;
        return Chart.Of(
            [cells],
            Chart.Across("postsynaptic neuron", 0, Math.Max(1, matrix.Columns)).Whole(),
            sources,
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = meaning,
                AxisTitleDistance = 18,
                Palette = OxyPalettes.Viridis(),
            }
        );
    }
}
