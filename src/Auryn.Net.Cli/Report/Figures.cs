using OxyPlot;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Sets plots into the page. Users' names go into headings and captions, never into a plot, where OxyPlot would typeset
/// them.
/// </summary>
internal sealed class Figures(PhaseFacts[] phases)
{
    public const string Time = "time (s)";

    private const int PageWidth = 1000;
    private const int MostMarkedPhases = 24;

    private int count;

    public static Html Legend(IEnumerable<string> names) => Html.Of($"{names.Select(Key)}");

    /// <summary><paramref name="overlay"/> draws into the plot's area, once that is known.</summary>
    public Html Wide(PlotModel plot, int height, Html caption, Func<OxyRect, Html>? overlay = null) =>
        Figure("wide", plot, PageWidth, height, caption, overlay);

    public Html Half(PlotModel plot, Html caption) => Figure("half", plot, PageWidth / 2, 220, caption);

    public Html Distribution(Histogram histogram, string quantity, string counted, string remark = "")
    {
        if (histogram.Values is not { Count: > 0 } values)
        {
            return Html.Of($"""<p class="half">There are no {counted}{remark}.</p>""");
        }

        Html moments = $"mean {Html.Rounded(values.Mean)}, sd {Html.Rounded(values.Deviation)}";
        Html range = $"from {Html.Rounded(values.Min)} to {Html.Rounded(values.Max)}";
        Html caption = $"{values.Count:N0} {counted}{remark}: {moments}, {range}.";
        return Half(histogram.ToPlot(quantity, counted), caption);
    }

    private static Html Key(string name, int index)
    {
        uint colour = Chart.Colours[index].ToUint() & 0xFFFFFF;
        return Html.Of($"""<span class="key"><i style="background:#{colour:x6}"></i>{name}</span>""");
    }

    /// <summary>On a time axis, a line where each phase starts, with its name if there is room.</summary>
    private IEnumerable<Html> PhaseMarks(PlotModel plot)
    {
        const int LetterWidth = 6;
        if (plot.Axes[0] is not { Title: Time } time)
        {
            return [];
        }

        OxyRect area = plot.PlotArea;
        Html Mark(PhaseFacts phase)
        {
            double left = Math.Max(area.Left, time.Transform(phase.Start));
            double right = Math.Min(area.Right, time.Transform(phase.Stop));
            Html line = $"""<path class="phase" d="M{left:0.#} {area.Top:0.#}v{area.Height:0.#}"/>""";
            Html name = $"""<text class="phase" x="{left + 4:0.#}" y="{area.Top + 12:0.#}">{phase.Name}</text>""";
            bool hasRoom = right - left > LetterWidth * (phase.Name.Length + 1);
            return Html.Of($"{(left > area.Left + 1 ? line : Html.Empty)}{(hasRoom ? name : Html.Empty)}");
        }

        PhaseFacts[] seen = Array.FindAll(phases, phase =>
            phase.Stop > time.ActualMinimum && phase.Start < time.ActualMaximum
        );
        return seen.Length <= MostMarkedPhases ? seen.Select(Mark) : [];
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
        Html content = $"{overlay?.Invoke(plot.PlotArea)}{elements}{PhaseMarks(plot)}";
        string label = string.Join(" against ", plot.Axes.Reverse().Select(axis => axis.Title));
        return Html.Of(
            $"""
            <figure class="{layout}"><svg role="img" aria-label="{label}" viewBox="0 0 {width} {height}">{content}</svg>
            <figcaption>{caption}</figcaption></figure>
            """
        );
    }
}
