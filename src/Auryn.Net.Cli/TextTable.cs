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
        T[] shown =
            items.Count <= MostRows
                ? [.. items]
                : [.. items.Take(MostRows / 2).Append(items.MaxBy(measure)!).Append(items.MinBy(measure)!).Distinct()];
        string[][] rows = [titles, .. shown.Select(cells)];
        int[] widths = [.. titles.Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            output.WriteLine(
                "  "
                    + string.Join(
                        "  ",
                        row.Select(
                            (cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])
                        )
                    )
            );
        }

        output.WriteLine(
            shown.Length < items.Count ? $"  ({items.Count - shown.Length} more lie between the extremes shown)\n" : ""
        );
    }
}
