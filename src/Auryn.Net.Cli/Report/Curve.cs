using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>One line of a series' figure: its name, and its value in a row of the file.</summary>
internal sealed record Curve(string Name, Func<ReadOnlySpan<float>, double> ValueOf)
{
    private const int MostCurves = 24;

    /// <summary>What to draw of a recording. The headings are those of its first line, if it has any.</summary>
    public static Curve[] Choose(string kind, string[] headings, int columns)
    {
        if (kind == "weight_statistics" && columns == 2)
        {
            return
            [
                new("mean", row => row[0]),
                new("mean + sd", row => (double)row[0] + row[1]),
                new("mean − sd", row => (double)row[0] - row[1]),
            ];
        }

        string noun = kind switch
        {
            "pattern_rates" or "pattern_weights" => "pattern",
            "weights" => "synapse",
            _ => "column",
        };
        bool hasHeadings = headings.Length == columns;
        Curve Column(int column) =>
            new($"{noun} {(hasHeadings ? headings[column].Replace("->", " → ") : column)}", row => row[column]);

        int[] all = [.. Enumerable.Range(0, columns)];
        if (kind == "pattern_weights" && hasHeadings && columns > Chart.Colours.Count)
        {
            ILookup<bool, int> isWithin = all.ToLookup(column => headings[column].Split("->").Distinct().Count() == 1);
            int[] between = [.. isWithin[false]];
            return
            [
                .. isWithin[true].Take(MostCurves - 1).Select(Column),
                new("mean between patterns", row => Mean(row, between)),
            ];
        }

        int count = Math.Min(columns, MostCurves);
        return [.. Enumerable.Range(0, count).Select(curve => Column((int)((long)curve * columns / count)))];
    }

    private static double Mean(ReadOnlySpan<float> row, int[] columns)
    {
        double sum = 0;
        foreach (int column in columns)
        {
            sum += row[column];
        }

        return sum / Math.Max(1, columns.Length);
    }
}
