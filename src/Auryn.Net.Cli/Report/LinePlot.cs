using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>A plot of lines, each in its own colour.</summary>
internal static class LinePlot
{
    public static PlotModel Of(DataPoint[][] lines, Axis across, LinearAxis values)
    {
        values.MajorGridlineStyle = LineStyle.Solid;
        values.MajorGridlineColor = OxyColor.Parse("#ECEFF3");

        // OxyPlot would give a constant line an axis that begins on it.
        IEnumerable<double> heights = lines.SelectMany(line => line).Select(point => point.Y);
        if (heights.Distinct().Take(2).ToArray() is [double level])
        {
            double margin = level == 0 ? 1 : Math.Abs(level) / 10;
            values.Minimum = double.IsNaN(values.Minimum) ? level - margin : values.Minimum;
            values.Maximum = level + margin;
        }

        return Chart.Of(lines.Select(Line), across, values);
    }

    private static LineSeries Line(DataPoint[] points, int index) =>
        new()
        {
            ItemsSource = points,
            Color = Chart.Colours[index % Chart.Colours.Count],
            StrokeThickness = 1.1,
            MinimumSegmentLength = 0.5,
            MarkerType = points.Length == 1 ? MarkerType.Circle : MarkerType.None,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
}
