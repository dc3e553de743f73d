namespace Auryn.Net;

/// <summary>Messages are whole sentences for people, and none is written from the step loop.</summary>
internal static partial class Log
{
    [LoggerMessage(Level = LogLevel.Debug, Message = "{Text}")]
    public static partial void Detail(this ILogger logger, string text);

    [LoggerMessage(Level = LogLevel.Information, Message = "{Text}")]
    public static partial void Note(this ILogger logger, string text);

    [LoggerMessage(Level = LogLevel.Warning, Message = "{Text}")]
    public static partial void Warn(this ILogger logger, string text);
}
