using System.Text;

namespace Auryn.Net;

/// <summary>Something that can be simulated but is hardly meant.</summary>
/// <param name="Part">What it is about, such as <c>group 'exc'</c>, or empty.</param>
/// <param name="Key">The key to change, as model files spell it, or empty.</param>
/// <param name="Message">The whole text.</param>
internal sealed record Warning(string Part, string Key, string Message)
{
    /// <summary>Whether it concerns one rank, which says it at once: it may never meet the others again.</summary>
    public bool IsLocal { get; init; }
}

/// <summary>
/// A simulation's warnings. Any rank may raise one, any number of times: rank 0 says it once, and keeps it.
/// </summary>
internal sealed class Warnings(Communicator ranks, ILogger? output)
{
    private const char Separator = '\0';
    private const int FieldsPerWarning = 4;

    private readonly List<Warning> raised = [];
    private readonly HashSet<(string Part, string Topic)> topics = [];
    private int sharedCount;

    /// <summary>In the order heard of. Other ranks' findings arrive with <see cref="Share"/>.</summary>
    public IReadOnlyList<Warning> All => raised;

    /// <summary>Puts the place of a key in front of a message. With no part, it is the simulation's.</summary>
    public Func<NetworkPart?, string, string, string> Locate { get; set; } = (_, _, message) => message;

    private bool Speaks => ranks.Rank == 0 || ranks.IsDryRun;

    /// <summary>Only the first warning about one key of one part counts.</summary>
    public void Raise(Warning warning) => Add(warning, Speaks || warning.IsLocal);

    public void Raise(NetworkPart? part, string key, string text)
    {
        string message = part is null ? text : $"{part}: {text}";
        Raise(new($"{part}", key, Locate(part, key, message)));
    }

    private void Add(Warning warning, bool says)
    {
        if (!topics.Add((warning.Part, warning.Key.Length > 0 ? warning.Key : warning.Message)))
        {
            return;
        }

        raised.Add(warning);
        if (!says)
        {
            return;
        }

        if (output is null)
        {
            Console.Error.WriteLine($"warning: {warning.Message}");
        }
        else
        {
            output.Warn(warning.Message);
        }
    }

    /// <summary>Collective: tells every rank what the others have found since the last call.</summary>
    public void Share(Collective purpose)
    {
        if (ranks.Size == 1 || !AnyRankHasNews(purpose))
        {
            return;
        }

        IEnumerable<string> news = raised.Skip(sharedCount).Select(Encode);
        foreach (byte[] message in ranks.Gather<byte>(purpose, Encoding.UTF8.GetBytes(string.Concat(news))))
        {
            string[] fields = Encoding.UTF8.GetString(message).Split(Separator)[..^1];
            foreach (string[] warning in fields.Chunk(FieldsPerWarning))
            {
                bool isLocal = bool.Parse(warning[3]);
                Add(new(warning[0], warning[1], warning[2]) { IsLocal = isLocal }, Speaks && !isLocal);
            }
        }

        sharedCount = raised.Count;
    }

    /// <summary>A log whose warnings are raised here, and whose other messages go to <paramref name="rest"/>.</summary>
    public ILogger Catching(ILogger rest, bool isLocal) => new CatchingLog(this, rest, isLocal);

    private bool AnyRankHasNews(Collective purpose)
    {
        Communicator.Messages counts = ranks.Exchange(purpose, [raised.Count - sharedCount]);
        for (int rank = 0; rank < ranks.Size; rank++)
        {
            if (counts[rank] is [> 0])
            {
                return true;
            }
        }

        return false;
    }

    private static string Encode(Warning warning)
    {
        string[] fields = [warning.Part, warning.Key, warning.Message, warning.IsLocal.ToString()];
        return string.Concat(fields.Select(field => field.Replace(Separator, ' ') + Separator));
    }

    private sealed class CatchingLog(Warnings warnings, ILogger rest, bool isLocal) : ILogger
    {
        public bool IsEnabled(LogLevel logLevel) => logLevel == LogLevel.Warning || rest.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        )
        {
            if (logLevel == LogLevel.Warning)
            {
                warnings.Raise(new("", "", formatter(state, exception)) { IsLocal = isLocal });
            }
            else
            {
                rest.Log(logLevel, eventId, state, exception, formatter);
            }
        }

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => rest.BeginScope(state);
    }
}
