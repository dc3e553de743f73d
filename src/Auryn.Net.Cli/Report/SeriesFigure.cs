using Auryn.Net;
using Microsoft.Extensions.Logging;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>Draws a file of <c>time value ...</c> as lines.</summary>
internal sealed class SeriesFigure
{
    private const int MostLines = 24;
    private const int StretchesPerFigure = 1600;

    private readonly RecordedFile recording;
    private readonly string quantity;
    private readonly double scale;
    private Envelope[] lines = [];
    private int columns;
    private long rows;
    private float? shownPattern;

    private SeriesFigure(RecordedFile recording)
    {
        this.recording = recording;
        (quantity, scale) = (recording.Kind, recording.Detail?.Split(' ')[0].ToLowerInvariant() ?? "") switch
        {
            ("state", "mem") => ("membrane potential (mV)", 1000),
            ("state", "thr") => ("threshold (mV)", 1000),
            ("state", ['g', '_', ..]) => ("conductance (× leak)", 1),
            ("state", _) => ("value (model units)", 1),
            ("rate" or "pattern_rates", _) => ("rate (Hz)", 1),
            ("stimulus_log", _) => ("pattern (−1: none)", 1),
            _ => (WeightFigure.Quantity, 1),
        };
    }

    private bool IsStimulus => recording.Kind == "stimulus_log";

    private bool IsSpread => recording.Kind == "weight_statistics" && columns == 2;

    public static Html Draw(FinishedRun run, RecordedFile recording, string[] paths, Figures figures, ILogger log) =>
        new SeriesFigure(recording).Draw(run, paths, figures, log);

    public static PlotModel Lines(DataPoint[][] lines, LinearAxis time, LinearAxis values)
    {
        (values.MajorGridlineStyle, values.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#ECEFF3"));
        // OxyPlot would give a constant line an axis that begins on it.
        if (lines.SelectMany(line => line).Select(point => point.Y).Distinct().Take(2).ToArray() is [double level])
        {
            double margin = level == 0 ? 1 : Math.Abs(level) / 10;
            (values.Minimum, values.Maximum) = (
                double.IsNaN(values.Minimum) ? level - margin : values.Minimum,
                level + margin
            );
        }

        return Chart.Of(
            lines.Select(
                (points, index) =>
                    new LineSeries
                    {
                        ItemsSource = points,
                        Color = Chart.Colours[index % Chart.Colours.Count],
                        StrokeThickness = 1.1,
                        MinimumSegmentLength = 0.5,
                        MarkerType = points.Length == 1 ? MarkerType.Circle : MarkerType.None,
                        EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
                    }
            ),
            time,
            values
        );
    }

    private Html Draw(FinishedRun run, string[] paths, Figures figures, ILogger log)
    {
        Envelope[][] files = [.. paths.Select(path => Scan(path, log)).Where(file => file.Length > 0)];
        lines = files is [var only]
            ? only
            :
            [
                .. Enumerable
                    .Range(0, files.Select(file => file.Length).DefaultIfEmpty().Min())
                    .Select(line => Envelope.Merge([.. files.Select(file => file[line])])),
            ];
        if (rows == 0)
        {
            return Html.Of($"<p>The file holds no samples.</p>");
        }

        HoldPatternUntil(run.EndSeconds);
        DataPoint[][] points = [.. lines.Select(line => line.Points)];
        double from = Math.Min(run.StartSeconds, points[0][0].X),
            to = Math.Max(from + run.Dt, Math.Max(run.EndSeconds, points[0][^1].X));
        return figures.Wide(
            Lines(
                points,
                Chart.Across("time (s)", from, to),
                IsStimulus ? Chart.Up(quantity).Whole() : Chart.Up(quantity)
            ),
            220,
            Caption()
        );
    }

    /// <summary>
    /// One file's lines. A neuron that changed ranks at a checkpoint has its trace in several files, in turns.
    /// </summary>
    private Envelope[] Scan(string path, ILogger log)
    {
        lines = [];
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
            int count = IsSpread ? 3 : Math.Min(columns, MostLines);
            lines =
            [
                .. Enumerable.Range(0, count).Select(_ => new Envelope(Math.Max(200, StretchesPerFigure / count))),
            ];
        }

        HoldPatternUntil(time);
        shownPattern = IsStimulus ? values[0] : null;
        for (int line = 0; line < lines.Length; line++)
        {
            lines[line]
                .Add(
                    time,
                    scale
                        * (
                            IsSpread
                                ? values[0]
                                    + (
                                        line switch
                                        {
                                            0 => 0.0,
                                            1 => 1.0,
                                            _ => -1.0,
                                        } * values[1]
                                    )
                                : values[line]
                        )
                );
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
        string noun = recording.Kind switch
        {
            "pattern_rates" => "pattern",
            "weights" => "synapse",
            _ => "column",
        };
        Html key =
            IsSpread ? Figures.Legend(["mean", "mean + sd", "mean − sd"])
            : columns == 1 ? Html.Empty
            : columns <= Chart.Colours.Count
                ? Figures.Legend(Enumerable.Range(0, columns).Select(column => $"{noun} {column}"))
            : Html.Of($"{lines.Length} of {columns:N0} {noun}s.");
        return Html.Of($"{key} {rows:N0} samples{(lines[0].IsThinned ? ", thinned to their highs and lows" : "")}.");
    }
}
