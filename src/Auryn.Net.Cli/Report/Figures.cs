using OxyPlot;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Sets plots into the page. Users' names go into headings and captions, never into a plot, where OxyPlot would typeset
/// them.
/// </summary>
internal sealed class Figures
{
    private const int PageWidth = 1000;

    private int count;

    public static Html Legend(IEnumerable<string> names) =>
        Html.Of(
            $"{names.Select((name, index) => Html.Of($"""<span class="key"><i style="background:#{Chart.Colours[index].ToUint() & 0xFFFFFF:x6}"></i>{name}</span>"""))}"
        );

    /// <summary><paramref name="overlay"/> draws into the plot's area, once that is known.</summary>
    public Html Wide(PlotModel plot, int height, Html caption, Func<OxyRect, Html>? overlay = null) =>
        Figure("wide", plot, PageWidth, height, caption, overlay);

    public Html Distribution(Histogram histogram, string quantity, string counted, string remark = "") =>
        histogram.Values is { Count: > 0 } values
            ? Figure(
                "half",
                histogram.ToPlot(quantity, counted),
                PageWidth / 2,
                220,
                $"{values.Count:N0} {counted}{remark}: mean {Html.Rounded(values.Mean)}, sd {Html.Rounded(values.Deviation)}, from {Html.Rounded(values.Min)} to {Html.Rounded(values.Max)}."
            )
            : Html.Of($"""<p class="half">There are no {counted}{remark}.</p>""");

    private Html Figure(
        string layout,
        PlotModel plot,
        int width,
        int height,
        Html caption,
        Func<OxyRect, Html>? overlay = null
    )
    {
        var elements = Html.Trusted(Chart.ToElements(plot, width, height, $"figure{++count}"));
        string label = string.Join(" against ", plot.Axes.Reverse().Select(axis => axis.Title));
        return Html.Of(
            $"""
            <figure class="{layout}"><svg role="img" aria-label="{label}" viewBox="0 0 {width} {height}">{overlay?.Invoke(
                plot.PlotArea
            )}{elements}</svg>
            <figcaption>{caption}</figcaption></figure>
            """
        );
    }
}
