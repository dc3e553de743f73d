using Auryn.Net;
using Microsoft.Extensions.Logging;
using OxyPlot;
using OxyPlot.Axes;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>Draws a file of <c>time value ...</c> as lines.</summary>
internal sealed class SeriesFigure
{
    private const int StretchesPerFigure = 1600;

    private readonly RecordedFile recording;
    private readonly string quantity;
    private readonly double scale;
    private string[] headings = [];
    private Curve[] curves = [];
    private Envelope[] lines = [];
    private int columns;
    private long rows;
    private float? shownPattern;

    private SeriesFigure(RecordedFile recording)
    {
        this.recording = recording;
        string variable = recording.Detail?.Split(' ')[0].ToLowerInvariant() ?? "";
        (quantity, scale) = (recording.Kind, variable) switch
        {
            ("state" or "states", "mem") => ("membrane potential (mV)", 1000),
            ("state" or "states", "thr") => ("threshold (mV)", 1000),
            ("state" or "states", ['g', '_', ..]) => ("conductance (× leak)", 1),
            ("state" or "states", _) or ("weights", not "") => ("value (model units)", 1),
            ("rate" or "pattern_rates", _) => ("rate (Hz)", 1),
            ("stimulus_log", _) => ("pattern (−1: none)", 1),
            _ => (WeightFigure.Quantity, 1),
        };
    }

    private bool IsStimulus => recording.Kind == "stimulus_log";

    public static Html Draw(FinishedRun run, RecordedFile recording, string[] paths, Figures figures, ILogger log) =>
        new SeriesFigure(recording).Draw(run, paths, figures, log);

    private Html Draw(FinishedRun run, string[] paths, Figures figures, ILogger log)
    {
        Envelope[][] files = [.. paths.Select(path => Scan(path, log)).Where(file => file.Length > 0)];
        lines = Merge(files);
        if (rows == 0)
        {
            return Html.Of($"<p>The file holds no samples.</p>");
        }

        HoldPatternUntil(run.EndSeconds);
        DataPoint[][] points = [.. lines.Select(line => line.Points)];
        (double from, double to) = run.TimeOf(recording, points[0][0].X);
        from = Math.Min(from, points[0][0].X);
        to = Math.Max(to, points[0][^1].X);
        LinearAxis values = IsStimulus ? Chart.Up(quantity).Whole() : Chart.Up(quantity);
        return figures.Wide(LinePlot.Of(points, Chart.Across(Figures.Time, from, to), values), 220, Caption());
    }

    private static string[] HeadingsOf(string path) =>
        File.ReadLines(path).FirstOrDefault()?.Split(' ') is ["#", "time", .. var headings] ? headings : [];

    private static Envelope[] Merge(Envelope[][] files)
    {
        if (files is [var only])
        {
            return only;
        }

        int count = files.Select(file => file.Length).DefaultIfEmpty().Min();
        return [.. Enumerable.Range(0, count).Select(line => Envelope.Merge([.. files.Select(file => file[line])]))];
    }

    /// <summary>
    /// One file's lines. A neuron that changed ranks at a checkpoint has its trace in several files, in turns.
    /// </summary>
    private Envelope[] Scan(string path, ILogger log)
    {
        lines = [];
        headings = recording.Kind is "weights" or "pattern_weights" ? HeadingsOf(path) : [];
        try
        {
            SeriesFile.Scan(path, Add);
        }
        catch (InputException error) when (rows > 0)
        {
            // What led up to a NaN is the most telling part of a trace.
            log.Warn($"{error.Message} Only the samples before it are drawn.");
        }

        return lines;
    }

    private void Add(double time, ReadOnlySpan<float> values)
    {
        rows++;
        if (lines.Length == 0)
        {
            columns = values.Length;
            curves = Curve.Choose(recording.Kind, headings, columns);
            int count = curves.Length;
            int stretches = Math.Max(200, StretchesPerFigure / count);
            lines = [.. Enumerable.Range(0, count).Select(_ => new Envelope(stretches))];
        }

        HoldPatternUntil(time);
        shownPattern = IsStimulus ? values[0] : null;
        for (int line = 0; line < lines.Length; line++)
        {
            lines[line].Add(time, scale * curves[line].ValueOf(values));
        }
    }

    // A stimulus log lists only the changes.
    private void HoldPatternUntil(double time)
    {
        if (shownPattern is float pattern)
        {
            lines[0].Add(time, pattern);
        }
    }

    private Html Caption()
    {
        string thinned = lines[0].IsThinned ? ", thinned to their highs and lows" : "";
        return Html.Of($"{Key()} {rows:N0} samples{thinned}.");
    }

    private Html Key()
    {
        if (curves.Length <= Chart.Colours.Count && columns > 1)
        {
            return Figures.Legend(curves.Select(curve => curve.Name));
        }

        return columns == 1 ? Html.Empty : Html.Of($"{curves.Length} lines for {columns:N0} columns.");
    }
}
