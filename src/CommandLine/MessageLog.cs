using Microsoft.Extensions.Logging;

namespace SpikeNet.Tools;

/// <summary>Writes each message as one plain line.</summary>
internal sealed class MessageLog(TextWriter writer, LogLevel minimum) : ILogger, ILoggerFactory
{
    public bool IsEnabled(LogLevel logLevel) => logLevel >= minimum && logLevel != LogLevel.None;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        if (IsEnabled(logLevel))
        {
            string prefix = logLevel switch
            {
                LogLevel.Warning => "warning: ",
                > LogLevel.Warning => "error: ",
                _ => "",
            };
            writer.WriteLine(prefix + formatter(state, exception));
        }
    }

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public ILogger CreateLogger(string categoryName) => this;

    public void AddProvider(ILoggerProvider provider) => throw new NotSupportedException();

    public void Dispose() => writer.Flush();
}
