using System.Globalization;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace SpikeNet.Tools;

/// <summary>Gives every plot the same look, and exports it as a piece of a larger SVG or HTML document.</summary>
internal static class Chart
{
    /// <summary>Colours that readers with any common colour blindness can tell apart.</summary>
    public static IReadOnlyList<OxyColor> Colours { get; } =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#777777" }.Select(
            OxyColor.Parse
        ),
    ];

    public static LinearAxis Across(string title, double from = double.NaN, double to = double.NaN) =>
        Axis(AxisPosition.Bottom, title, from, to);

    public static LinearAxis Up(string title, double from = double.NaN, double to = double.NaN) =>
        Axis(AxisPosition.Left, title, from, to);

    /// <summary>For ids and counts, which have no ticks between whole numbers.</summary>
    public static LinearAxis Whole(this LinearAxis axis)
    {
        axis.MinimumMajorStep = 1;
        return axis;
    }

    public static PlotModel Of(IEnumerable<Series> series, params Axis[] axes)
    {
        var plot = new PlotModel
        {
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "sans-serif",
            TextColor = OxyColor.Parse("#39424E"),
            PlotAreaBorderColor = OxyColor.Parse("#C5CBD3"),
            // Fixed margins line up the time axes of plots that stand above each other.
            PlotMargins = new OxyThickness(72, 4, 16, 36),
        };
        series.ToList().ForEach(plot.Series.Add);
        Array.ForEach(axes, plot.Axes.Add);
        return plot;
    }

    /// <summary>
    /// The plot's SVG elements. OxyPlot numbers each export's clip paths from 1, so they need an <paramref name="id"/>
    /// of their own.
    /// </summary>
    public static string ToElements(PlotModel plot, int width, int height, string id)
    {
        XElement svg = XElement.Parse(
            SvgExporter.ExportToString(plot, width, height, isDocument: false).TrimStart('\uFEFF')
        );
        if (plot.GetLastPlotException() is { } failure)
        {
            throw new InvalidOperationException("A plot could not be drawn.", failure);
        }

        foreach (XElement element in svg.Descendants())
        {
            element.Name = element.Name.LocalName;
        }

        IEnumerable<XAttribute> attributes = svg.Descendants().Attributes();
        foreach (XAttribute reference in attributes.Where(attribute => attribute.Name.LocalName is "id" or "clip-path"))
        {
            reference.Value = reference.Value.Replace("clipPath", $"{id}-clip");
        }

        return string.Concat(svg.Elements().Select(element => element.ToString(SaveOptions.DisableFormatting)));
    }

    private static LinearAxis Axis(AxisPosition position, string title, double from, double to) =>
        new()
        {
            Position = position,
            Title = title,
            Minimum = from,
            Maximum = to,
            AxisTitleDistance = position == AxisPosition.Left ? 18 : 10,
            MinimumPadding = 0.03,
            MaximumPadding = 0.03,
            IntervalLength = position == AxisPosition.Left ? 32 : 56,
            MinorTickSize = 0,
            MajorTickSize = 4,
            TicklineColor = OxyColor.Parse("#8A939E"),
        };
}
