using System.Globalization;

namespace Auryn.Net;

/// <summary>The units in which other programs write times, each as its length in seconds.</summary>
internal static class TimeUnits
{
    public const double Millisecond = 1e-3;

    /// <summary>A unit's name, or a number of seconds.</summary>
    public static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            ? seconds
            : OfWord(text.ToLowerInvariant()) ?? throw Check.Unknown("time unit", text, ["s", "ms", "us"]);

    /// <summary>The unit that a heading such as time_ms or "delay (s)" states, or null.</summary>
    public static double? InHeading(string? heading) =>
        TableColumn.WordsOf(heading ?? "").Select(OfWord).LastOrDefault(unit => unit is not null);

    /// <summary>Divides where it can, since 1000 is exact and 0.001 is not.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double ToSeconds(double time, double unit) => unit == 1 ? time : time / (1 / unit);

    private static double? OfWord(string word) =>
        word switch
        {
            "s" or "sec" or "secs" or "second" or "seconds" => 1,
            "ms" or "msec" or "msecs" or "millisecond" or "milliseconds" => Millisecond,
            "us" or "\u00B5s" or "\u03BCs" or "usec" or "microsecond" or "microseconds" => 1e-6,
            _ => null,
        };
}
