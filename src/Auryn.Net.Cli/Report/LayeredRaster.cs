using Auryn.Net;
using OxyPlot;
using OxyPlot.Axes;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// The last spikes of several groups in one raster, the first group on top. Each shows the same share of its neurons.
/// </summary>
internal sealed class LayeredRaster
{
    private const double Seconds = 0.4;
    private const int MostRows = 2000;
    private const int MostMarks = 15_000;
    private const int Height = 520;

    private readonly List<Layer> layers = [];
    private readonly int stride;
    private readonly double end;
    private double start;

    public LayeredRaster(FinishedRun run, IEnumerable<RecordedFile> recordings)
    {
        long neurons = recordings.Sum(recording => (long)Math.Max(0, recording.Neurons ?? 0));
        stride = (int)Math.Clamp((neurons + MostRows - 1) / MostRows, 1, int.MaxValue);
        end = run.EndSeconds;
        start = Math.Max(run.StartSeconds, end - Seconds);
    }

    public bool IsWorthDrawing => layers.Count > 1 && end > start;

    /// <summary>Begins the layer that takes the next spikes.</summary>
    public void Begin(string name, int neurons) => layers.Add(new(name, ((neurons - 1) / stride) + 1, []));

    public void Add(ReadOnlySpan<TimedSpike> spikes)
    {
        foreach (TimedSpike spike in spikes)
        {
            if (spike.Time >= start && spike.Id % stride == 0)
            {
                layers[^1].Spikes.Add(spike);
            }
        }
    }

    public Html Draw(Figures figures)
    {
        // Busy networks get a shorter time, since thinning them further would hide how they fire together.
        double[] latestFirst =
        [
            .. layers.SelectMany(layer => layer.Spikes).Select(spike => spike.Time).OrderDescending(),
        ];
        start = latestFirst.Length > MostMarks && latestFirst[MostMarks] < end ? latestFirst[MostMarks] : start;
        LinearAxis groups = Chart.Up("neuron", 0, 1);
        groups.IsAxisVisible = false;
        PlotModel plot = Chart.Of([], Chart.Across(Figures.Time, start, end), groups);
        string share = stride > 1 ? $", for one neuron in {stride:N0}" : "";
        return figures.Wide(plot, Height, $"The end of the run{share}.", DrawLayers);
    }

    private Html DrawLayers(OxyRect area)
    {
        double rowHeight = area.Height / layers.Sum(layer => (double)layer.Rows);
        double top = area.Top;
        List<Html> parts = [];
        foreach ((int index, Layer layer) in layers.Index())
        {
            double bottom = top + (layer.Rows * rowHeight);
            string Mark(TimedSpike spike)
            {
                double x = area.Left + (area.Width * (spike.Time - start) / (end - start));
                double y = bottom - (((spike.Id / stride) + 0.5) * rowHeight);
                return FormattableString.Invariant($"M{x:0.#} {y:0.#}h0");
            }

            var marks = Html.Trusted(string.Concat(layer.Spikes.Where(spike => spike.Time >= start).Select(Mark)));
            Html colour = $"#{Chart.Colours[index % 2].ToUint() & 0xFFFFFF:x6}";
            Html place = $"x=\"{area.Left - 8:0.#}\" y=\"{((top + bottom) / 2) + 4:0.#}\"";
            parts.Add($"""<path d="{marks}" stroke="{colour}" stroke-width="2" stroke-linecap="round"/>""");
            parts.Add($"""<text {place} fill="{colour}" font-size="12" text-anchor="end">{layer.Name}</text>""");
            top = bottom;
        }

        return Html.Of($"{parts}");
    }

    private sealed record Layer(string Name, int Rows, List<TimedSpike> Spikes);
}
