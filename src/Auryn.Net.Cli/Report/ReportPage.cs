using Auryn.Net;
using Microsoft.Extensions.Logging;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Puts the page together. Whatever is wrong with a recording becomes a note in its place, and a warning.
/// </summary>
internal sealed class ReportPage(string folder, FinishedRun run, ILogger log)
{
    private const int AssemblyBytes = 300_000;

    // A chapter begins no recording once it has used its bytes. With one recording more in each, and the tables, they
    // stay under 5 MB. The assemblies take their bytes from the first.
    private static readonly Chapter[] Chapters =
    [
        new("Spikes", 1_800_000, ["spikes"]),
        new("Rates and stimuli", 300_000, ["rate", "pattern_rates", "stimulus_log"]),
        new("State traces", 700_000, ["state", "states"]),
        new("Weights", 500_000, ["wmat", "weight_statistics", "pattern_weights", "weights"]),
    ];

    private readonly Figures figures = new(run.Phases);

    public string ToHtml()
    {
        var page = new Page(Path.GetFileName(run.Model), RunFacts.Heading(run));
        page.Add("Groups", Page.Card(RunFacts.Groups(run)));
        if (run.Phases.Length > 0)
        {
            page.Add("Phases", Page.Card(RunFacts.Phases(run)));
        }

        List<Html> assemblies = DrawAssemblies();
        if (assemblies.Count > 0)
        {
            page.Add("Assemblies", $"{assemblies}");
        }

        int borrowed = assemblies.Sum(card => card.Bytes);
        foreach (Chapter chapter in Chapters.Where(chapter => RecordingsOf(chapter).Length > 0))
        {
            page.Add(
                chapter.Title,
                Draw(chapter == Chapters[0] ? chapter with { Bytes = chapter.Bytes - borrowed } : chapter)
            );
        }

        page.Add("Time per rank", Page.Card(RankFigure.Draw(run, figures)));
        page.Add("Files", Page.Card(Files()));
        return page.ToString();
    }

    private static bool IsOfFile(Exception error) =>
        error is InputException or IOException or UnauthorizedAccessException;

    private Html Files() =>
        run.Files.Length > 0
            ? Html.Of($"{NotesOnOtherFiles()}{RunFacts.Files(run)}")
            : Html.Of($"<p>The run recorded nothing. Add a [[monitor]] to the model to see its spikes here.</p>");

    private RecordedFile[] RecordingsOf(Chapter chapter) =>
        [.. chapter.Kinds.SelectMany(kind => run.Files.Where(file => file.Kind == kind))];

    private Html NotesOnOtherFiles() =>
        WithNotes(notes =>
        {
            IEnumerable<RecordedFile> others = run.Files.Except(Chapters.SelectMany(RecordingsOf));
            string[] missing = [.. others.Where(file => file.PathsIn(folder).Length == 0).Select(file => file.File)];
            if (missing.Length > 0)
            {
                notes.Warn($"Listed in run.json, but missing: {string.Join(", ", missing)}.");
            }

            return Html.Empty;
        });

    /// <summary>A card for each recorded group whose neurons tell the patterns of another group apart.</summary>
    private List<Html> DrawAssemblies()
    {
        RecordedFile[] stimuli = Array.FindAll(run.Files, file => file.Kind == "stimulus_log");
        IEnumerable<RecordedFile> responses = run.Files.Where(file =>
            file.Kind == "spikes" && !stimuli.Any(stimulus => stimulus.Source == file.Source)
        );
        List<Html> cards = [];
        foreach (var (spikes, stimulus) in responses.SelectMany(_ => stimuli, (spikes, stimulus) => (spikes, stimulus)))
        {
            if (cards.Sum(card => card.Bytes) < AssemblyBytes && DrawAssemblies(spikes, stimulus) is { } drawing)
            {
                cards.Add(Page.Card($"<h3>{spikes.Title}, by the patterns of {stimulus.Title}</h3>{drawing}"));
            }
        }

        return cards;
    }

    private Html? DrawAssemblies(RecordedFile spikes, RecordedFile stimulus)
    {
        try
        {
            var recorded = new RecordedSpikes(run, spikes, spikes.PathsIn(folder));
            return AssemblyFigures.Draw(run, recorded, Path.Combine(folder, stimulus.File), figures);
        }
        catch (Exception error) when (IsOfFile(error))
        {
            // The recording's own card says what is wrong with it.
            return null;
        }
    }

    private Html Draw(Chapter chapter)
    {
        RecordedFile[] recordings = RecordingsOf(chapter);
        var layers = new LayeredRaster(run, recordings);
        List<Html> cards = [];
        for (int bytes = 0; cards.Count < recordings.Length && bytes < chapter.Bytes; bytes += cards[^1].Bytes)
        {
            RecordedFile recording = recordings[cards.Count];
            Html title = $"""<h3>{recording.Title} <span class="aside">{recording.File}</span></h3>""";
            Html drawing = WithNotes(notes => Draw(recording, layers, notes));
            cards.Add(Page.Card($"{title}{drawing}", recording.Kind == "wmat" ? "half" : "wide"));
        }

        if (cards.Count < recordings.Length)
        {
            string share = $"only the first {cards.Count} of {recordings.Length} recordings";
            cards.Add(Note($"{chapter.Title}: {share} are drawn, to keep the page small."));
        }

        if (layers.IsWorthDrawing)
        {
            cards.Insert(0, Page.Card($"<h3>All groups</h3>{layers.Draw(figures)}"));
        }

        return Html.Of($"{cards}");
    }

    private Html Draw(RecordedFile recording, LayeredRaster layers, ILogger notes)
    {
        string[] paths = recording.PathsIn(folder);
        if (paths.Length == 0)
        {
            string fault = recording.PerRank ? "the file is missing for every rank." : "the file is missing.";
            throw new InputException(recording.File, 0, fault);
        }

        return recording.Kind switch
        {
            "spikes" => SpikeFigures.Draw(run, recording, paths, figures, layers, notes),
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
        catch (Exception error) when (IsOfFile(error))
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
