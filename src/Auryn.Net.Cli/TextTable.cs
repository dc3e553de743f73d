namespace SpikeNet.Cli;

/// <summary>Plain columns that read the same on a terminal and in a batch log.</summary>
internal static class TextTable
{
    private const int MostRows = 16;

    /// <summary>
    /// Of a long list, it shows the first rows and those that are largest or smallest by some measure.
    /// </summary>
    public static void Print<T>(
        TextWriter output,
        string[] titles,
        IReadOnlyList<T> items,
        Func<T, double> measure,
        Func<T, string[]> cells
    )
    {
        T[] shown = items.Count <= MostRows ? [.. items] : FirstAndExtremes(items, measure);
        string[][] rows = [titles, .. shown.Select(cells)];
        int[] widths = [.. titles.Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> numbers = row.Select((cell, column) => cell.PadLeft(widths[column])).Skip(1);
            output.WriteLine($"  {string.Join("  ", numbers.Prepend(row[0].PadRight(widths[0])))}");
        }

        if (shown.Length < items.Count)
        {
            output.WriteLine($"  ({items.Count - shown.Length} more lie between the extremes shown)");
        }

        output.WriteLine();
    }

    private static T[] FirstAndExtremes<T>(IReadOnlyList<T> items, Func<T, double> measure)
    {
        T[] chosen = [.. items.Take(MostRows / 2), items.MaxBy(measure)!, items.MinBy(measure)!];
        return [.. chosen.Distinct()];
    }
}
