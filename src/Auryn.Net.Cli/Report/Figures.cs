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

    public static Html Legend(IEnumerable<string> names) => Html.Of($"{names.Select(Key)}");

    /// <summary><paramref name="overlay"/> draws into the plot's area, once that is known.</summary>
    public Html Wide(PlotModel plot, int height, Html caption, Func<OxyRect, Html>? overlay = null) =>
        Figure("wide", plot, PageWidth, height, caption, overlay);

    public Html Distribution(Histogram histogram, string quantity, string counted, string remark = "")
    {
        if (histogram.Values is not { Count: > 0 } values)
        {
            return Html.Of($"""<p class="half">There are no {counted}{remark}.</p>""");
        }

        Html moments = $"mean {Html.Rounded(values.Mean)}, sd {Html.Rounded(values.Deviation)}";
        Html range = $"from {Html.Rounded(values.Min)} to {Html.Rounded(values.Max)}";
        Html caption = $"{values.Count:N0} {counted}{remark}: {moments}, {range}.";
        return Figure("half", histogram.ToPlot(quantity, counted), PageWidth / 2, 220, caption);
    }

    private static Html Key(string name, int index)
    {
        uint colour = Chart.Colours[index].ToUint() & 0xFFFFFF;
        return Html.Of($"""<span class="key"><i style="background:#{colour:x6}"></i>{name}</span>""");
    }

    private Html Figure(
        string layout,
        PlotModel plot,
        int width,
        int height,
        Html caption,
        Func<OxyRect, Html>? overlay = null
    )
    {
        count++;
        var elements = Html.Trusted(Chart.ToElements(plot, width, height, $"figure{count}"));
        Html content = $"{overlay?.Invoke(plot.PlotArea)}{elements}";
        string label = string.Join(" against ", plot.Axes.Reverse().Select(axis => axis.Title));
        return Html.Of(
            $"""
            <figure class="{layout}"><svg role="img" aria-label="{label}" viewBox="0 0 {width} {height}">{content}</svg>
            <figcaption>{caption}</figcaption></figure>
            """
        );
    }
}
