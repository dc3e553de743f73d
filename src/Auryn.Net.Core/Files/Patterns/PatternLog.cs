namespace Auryn.Net;

/// <summary>From this time on, in seconds, a pattern is shown; -1 is a pause.</summary>
internal readonly record struct PatternLogEntry(double Time, int Pattern);

/// <summary>Reads the lines <c>time pattern</c> that a stimulus group logs and replays.</summary>
internal static class PatternLog
{
    public static List<PatternLogEntry> Read(string path, int patterns = int.MaxValue)
    {
        const double LatestTime = 1e9;
        using var table = new TableReader(LineReader.Open(path), TableColumn.Time, new("pattern", "stimulus"));
        double unit = TimeUnits.InHeading(table.Header?.HeadingOf(TableColumn.Time)) ?? 1;
        List<PatternLogEntry> entries = [];
        while (table.TryRead(out Fields row))
        {
            double time = TimeUnits.ToSeconds(row.Double("a time"), unit);
            double pattern = row.Double("a pattern");
            row.End("time pattern");
            double earliest = entries.Count > 0 ? entries[^1].Time : 0;
            if (!(time >= earliest && time <= LatestTime))
            {
                throw Wrong(table, $"found the time {time}, but expected one from {earliest} to 1e9 s: times ascend.");
            }

            if (!double.IsInteger(pattern) || pattern < -1 || pattern >= patterns)
            {
                throw Wrong(
                    table,
                    $"found {pattern}, but expected a pattern from 0 to {patterns - 1}, or -1 to pause."
                );
            }

            entries.Add(new(time, (int)pattern));
        }

        return entries;
    }

    private static InputException Wrong(TableReader table, FormattableString cause) =>
        table.Lines.Error(FormattableString.Invariant(cause));
}
