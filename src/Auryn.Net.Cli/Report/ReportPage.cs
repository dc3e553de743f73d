using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Puts the page together. Whatever is wrong with a recording becomes a note in its place, and a warning.
/// </summary>
internal sealed class ReportPage(string folder, ILogger log)
{
    // A chapter begins no recording once it has used its bytes. With one recording more in each, and the tables, they
    // stay under 5 MB.
    private static readonly Chapter[] Chapters =
    [
        new("Spikes", 1_800_000, ["spikes"]),
        new("Rates and stimuli", 300_000, ["rate", "pattern_rates", "stimulus_log"]),
        new("State traces", 700_000, ["state"]),
        new("Weights", 500_000, ["wmat", "weight_statistics", "weights"]),
    ];

    private readonly FinishedRun run = FinishedRun.Read(folder);
    private readonly Figures figures = new();

    public string ToHtml()
    {
        (string Title, Html Body)[] parts =
        [
            ("Groups", Card(RunFacts.Groups(run))),
            .. Chapters
                .Where(chapter => RecordingsOf(chapter).Length > 0)
                .Select(chapter => (chapter.Title, Draw(chapter))),
            ("Time per rank", Card(RunFacts.Ranks(run, figures))),
            (
                "Files",
                Card(
                    run.Files.Length > 0
                        ? Html.Of($"{NotesOnOtherFiles()}{RunFacts.Files(run)}")
                        : Html.Of(
                            $"<p>The run recorded nothing. Add a [[monitor]] to the model to see its spikes here.</p>"
                        )
                )
            ),
        ];
        return Html.Of(
                $"""
                <!DOCTYPE html>
                <html lang="en"><head><meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'"/>
                <title>{Path.GetFileName(run.Model)} · SpikeNet report</title><style>{Html.Trusted(
                    PageStyle.Css
                )}</style></head>
                <body><header>{RunFacts.Heading(run)}
                <nav>{parts.Select(
                    (part, index) => Html.Of($"""<a href="#part{index}">{part.Title}</a>""")
                )}</nav></header>
                {parts.Select(
                    (part, index) =>
                        Html.Of($"""<section id="part{index}"><h2>{part.Title}</h2>{part.Body}</section>""")
                )}
                </body></html>

                """
            )
            .ToString();
    }

    private static Html Card(Html content, string layout = "wide") =>
        Html.Of($"""<article class="{layout}">{content}</article>""");

    private RecordedFile[] RecordingsOf(Chapter chapter) =>
        [.. chapter.Kinds.SelectMany(kind => run.Files.Where(file => file.Kind == kind))];

    private Html NotesOnOtherFiles() =>
        WithNotes(notes =>
        {
            string[] missing =
            [
                .. run
                    .Files.Except(Chapters.SelectMany(RecordingsOf))
                    .Where(file => file.PathsIn(folder).Length == 0)
                    .Select(file => file.File),
            ];
            if (missing.Length > 0)
            {
                notes.Warn($"Listed in run.json, but missing: {string.Join(", ", missing)}.");
            }

            return Html.Empty;
        });

    private Html Draw(Chapter chapter)
    {
        RecordedFile[] recordings = RecordingsOf(chapter);
        List<Html> cards = [];
        for (int bytes = 0; cards.Count < recordings.Length && bytes < chapter.Bytes; bytes += cards[^1].Bytes)
        {
            RecordedFile recording = recordings[cards.Count];
            Html title = $"""<h3>{recording.Title} <span class="aside">{recording.File}</span></h3>""";
            cards.Add(
                Card($"{title}{WithNotes(notes => Draw(recording, notes))}", recording.Kind == "wmat" ? "half" : "wide")
            );
        }

        if (cards.Count < recordings.Length)
        {
            cards.Add(
                Note(
                    $"{chapter.Title}: only the first {cards.Count} of {recordings.Length} recordings are drawn, to keep the page small."
                )
            );
        }

        return Html.Of($"{cards}");
    }

    private Html Draw(RecordedFile recording, ILogger notes)
    {
        string[] paths = recording.PathsIn(folder);
        return recording.Kind switch
        {
            _ when paths.Length == 0 => throw new InputException(
                recording.File,
                0,
                recording.PerRank ? "the file is missing for every rank." : "the file is missing."
            ),
            "spikes" => SpikeFigures.Draw(run, recording, paths, figures, notes),
            "wmat" => WeightFigure.Draw(recording, folder, figures, notes),
            _ => SeriesFigure.Draw(run, recording, paths, figures, notes),
        };
    }

    private Html WithNotes(Func<ILogger, Html> draw)
    {
        var notes = new Notes();
        Html drawing = Html.Empty;
        try
        {
            drawing = draw(notes);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            notes.Warn($"{error.Message} It is not drawn.");
        }

        return Html.Of($"{notes.Select(Note)}{drawing}");
    }

    private Html Note(string message)
    {
        log.Warn(message);
        return Html.Of($"""<p class="note">{message}</p>""");
    }

    private sealed record Chapter(string Title, int Bytes, string[] Kinds);

    /// <summary>Keeps the readers' warnings for the page.</summary>
    private sealed class Notes : List<string>, ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning;

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => Add(formatter(state, exception));

        IDisposable? ILogger.BeginScope<TState>(TState state) => null;
    }
}
