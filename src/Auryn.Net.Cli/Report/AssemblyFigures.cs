using Auryn.Net;
using OxyPlot;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>For each epoch, a raster sorted by preferred pattern and each assembly's response to each pattern.</summary>
internal sealed class AssemblyFigures
{
    private const int MostPatterns = 32;
    private const int MostNeurons = 1 << 20;
    private const int MostEpochs = 12;
    private const int MostBytes = 500_000;
    private const int PresentationsPerRaster = 16;

    private readonly double dt;
    private readonly Presentations presentations;
    private readonly Assemblies assemblies;

    /// <summary>The spikes of each assembly in each stretch.</summary>
    private readonly long[][] counts;
    private readonly OrderedDictionary<Epoch, Raster> rasters = [];

    private AssemblyFigures(double dt, RecordedSpikes spikes, Presentations presentations, Assemblies assemblies)
    {
        this.dt = dt;
        this.presentations = presentations;
        this.assemblies = assemblies;
        counts = [.. presentations.Stretches.Select(_ => new long[assemblies.Sizes.Length])];
        spikes.ScanWithin(presentations.Stretches, (stretch, neuron) => counts[stretch][assemblies.Of[neuron]]++);
        foreach (
            Epoch epoch in presentations.Epochs.Where(epoch => presentations.ShownIn(epoch).Length > 0).Take(MostEpochs)
        )
        {
            long first = presentations.ShownIn(epoch).TakeLast(PresentationsPerRaster).First().First;
            rasters[epoch] = new(first, epoch.End, spikes.Neurons, dt) { Order = "neuron (sorted)" };
        }

        spikes.Scan(AddToRasters);
    }

    /// <summary>Null unless several patterns were shown.</summary>
    public static Html? Draw(FinishedRun run, RecordedSpikes spikes, string log, Figures figures)
    {
        var presentations = new Presentations(run, log, spikes.First, spikes.End);
        Stretch[] telling = presentations.Telling();
        if (telling.Length == 0 || spikes.Neurons < 1)
        {
            return null;
        }

        if (Presentations.PatternsOf(telling) > MostPatterns || spikes.Neurons > MostNeurons)
        {
            return Html.Of(
                $"<p>Assemblies are sought among up to {MostPatterns} patterns and up to {MostNeurons:N0} neurons.</p>"
            );
        }

        var assemblies = new Assemblies(spikes, telling);
        Html when = $"from {telling[0].First * run.Dt:g6} to {telling[^1].End * run.Dt:g6} s";
        if (assemblies.AreEmpty)
        {
            return Html.Of($"<p>No neuron prefers one pattern to the others {when}.</p>");
        }

        Html method = $"""
            <p class="aside">A neuron belongs to a pattern's assembly if, {when}, it fired most during that pattern,
            at least twice as fast as during the others, and faster than the mean neuron.</p>
            """;
        return Html.Of($"{method}{new AssemblyFigures(run.Dt, spikes, presentations, assemblies).Draw(figures)}");
    }

    private static uint ColourOf(int pattern) => Chart.Colours[pattern % Chart.Colours.Count].ToUint() & 0xFFFFFF;

    private void AddToRasters(long step, ReadOnlySpan<TimedSpike> spikes)
    {
        foreach ((Epoch epoch, Raster raster) in rasters)
        {
            foreach (TimedSpike spike in step < epoch.End && step >= raster.FirstStep ? spikes : [])
            {
                if (spike.Id < assemblies.Places.Length)
                {
                    raster.Add(step, [spike with { Id = assemblies.Places[spike.Id] }]);
                }
            }
        }
    }

    private Html Draw(Figures figures)
    {
        List<Html> parts = [];
        foreach ((Epoch epoch, Raster raster) in rasters.TakeWhile(_ => parts.Sum(part => part.Bytes) < MostBytes))
        {
            Html caption = $"""
                The last presentations, with the neurons sorted by assembly. Colours name the patterns above and the
                assemblies at the right. The tables cover all presentations.
                """;
            Html drawing = raster.Draw(figures, caption, area => Html.Of($"{Bars(epoch, raster, area)}{Bands(area)}"));
            Html during = Responses(epoch, isPause: false, "Rate (Hz) while the pattern is shown");
            Html after = Responses(epoch, isPause: true, "Rate (Hz) in the later half of the pause after it");
            parts.Add($"<h4>{epoch.Name}, {epoch.First * dt:g9} to {epoch.End * dt:g9} s</h4>{drawing}{during}{after}");
        }

        int left = presentations.Epochs.Count(epoch => presentations.ShownIn(epoch).Length > 0) - parts.Count;
        Html rest =
            left > 0 ? Html.Of($"<p>{left} later phases are left out, to keep the page small.</p>") : Html.Empty;
        return Html.Of($"{parts}{rest}");
    }

    private IEnumerable<Html> Bars(Epoch epoch, Raster raster, OxyRect area)
    {
        double perStep = area.Width / (epoch.End - raster.FirstStep);
        foreach (Stretch shown in presentations.ShownIn(epoch).TakeLast(PresentationsPerRaster))
        {
            double left = area.Left + ((shown.First - raster.FirstStep) * perStep);
            yield return Box(new(left, area.Top - 10, shown.Steps * perStep, 8), shown.Pattern);
        }
    }

    private IEnumerable<Html> Bands(OxyRect area)
    {
        double top = area.Bottom;
        foreach ((int pattern, int size) in assemblies.Patterns.Zip(assemblies.Sizes))
        {
            double height = area.Height * size / assemblies.Of.Length;
            top -= height;
            yield return Box(new(area.Right + 2, top, 8, height), pattern);
        }
    }

    private static Html Box(OxyRect box, int pattern) =>
        Html.Of(
            $"""<rect x="{box.Left:0.#}" y="{box.Top:0.#}" width="{box.Width:0.#}" height="{box.Height:0.#}" fill="#{ColourOf(pattern):x6}"/>"""
        );

    private static Html Key(int pattern) =>
        Html.Of($"""<span class="key"><i style="background:#{ColourOf(pattern):x6}"></i>{pattern}</span>""");

    private Html Responses(Epoch epoch, bool isPause, string title)
    {
        int[] columns =
        [
            .. Enumerable.Range(0, assemblies.Sizes.Length).Where(assembly => assemblies.Sizes[assembly] > 0),
        ];
        var byPattern = presentations
            .Stretches.Index()
            .Where(entry => entry.Item.Epoch == epoch && entry.Item.IsPause == isPause)
            .GroupBy(entry => entry.Item.Pattern, entry => entry.Index)
            .OrderBy(stretches => stretches.Key)
            .Take(MostPatterns)
            .ToList();
        if (byPattern.Count == 0)
        {
            return Html.Empty;
        }

        double[][] rates =
        [
            .. byPattern.Select(stretches => Array.ConvertAll(columns, assembly => RateOf(assembly, stretches))),
        ];
        double highest = Math.Max(double.Epsilon, rates.Max(row => row.Max()));
        Html Cell(double rate) =>
            Html.Of(
                $"""<td class="number" style="background:rgba(86,180,233,{0.7 * rate / highest:0.00})">{rate:0.0}</td>"""
            );
        IEnumerable<Html> rows = byPattern.Zip(rates, (stretches, row) =>
            Html.Of(
                $"""<tr><td>{Key(stretches.Key)}<span class="aside">{stretches.Count()}×</span></td>{row.Select(Cell)}</tr>"""
            )
        );
        return Html.Of(
            $"""
            <div class="table half"><table><caption>{title}</caption>
            <tr><th>pattern ╲ assembly</th>{columns.Select(Heading)}</tr>{rows}</table></div>
            """
        );
    }

    private Html Heading(int assembly)
    {
        Html name = assembly < assemblies.Patterns.Length ? Key(assemblies.Patterns[assembly]) : Html.Of($"none");
        return Html.Of(
            $"""<th class="number">{name}<br/><span class="aside">{assemblies.Sizes[assembly]:N0} cells</span></th>"""
        );
    }

    private double RateOf(int assembly, IEnumerable<int> stretches)
    {
        double seconds = dt * stretches.Sum(stretch => presentations.Stretches[stretch].Steps);
        return stretches.Sum(stretch => counts[stretch][assembly]) / (assemblies.Sizes[assembly] * seconds);
    }
}
