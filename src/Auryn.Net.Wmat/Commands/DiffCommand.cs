using System.CommandLine;
using Auryn.Net;
using Microsoft.Extensions.Logging;
using SpikeNet.Tools;

namespace SpikeNet.Wmat;

internal static class DiffCommand
{
    public static Command Create(TextWriter output, ILogger log)
    {
        var other = new Argument<string>("OTHER") { Description = "The matrix to compare with." };
        var tolerance = new NumberOption<double>(
            "--tolerance",
            "The largest absolute difference between weights that count as equal. The default is 0.",
            least: 0
        );
        var command = new MatrixCommand(
            "diff",
            "Compare two matrices, in whatever form. The exit status is 1 if they differ.",
            log
        )
        {
            other,
            tolerance,
        };
        command.SetAction(call =>
        {
            Matrix first = command.Open(call);
            Matrix second = command.Open(call, call.GetRequiredValue(other));
            return new Comparison(call.GetValue(tolerance) ?? 0, output).AreEqual(first, second) ? 0 : 1;
        });
        return command;
    }

    private sealed class Comparison(double tolerance, TextWriter output)
    {
        private const int MostExamples = 10;

        private long onlyFirst;
        private long onlySecond;
        private long shared;
        private long changed;
        private double largest;

        private long Differences => onlyFirst + onlySecond + changed;

        public bool AreEqual(Matrix first, Matrix second)
        {
            using IBatchReader<MatrixEntry> firstRows = first.OpenRows();
            using IBatchReader<MatrixEntry> secondRows = second.OpenRows();
            bool sameSize = (first.Rows, first.Columns) == (second.Rows, second.Columns);
            if (!sameSize)
            {
                output.WriteLine(
                    $"The sizes differ: {first.Rows} x {first.Columns} and {second.Rows} x {second.Columns}."
                );
            }

            ReadOnlySpan<MatrixEntry> a = NextRow(firstRows);
            ReadOnlySpan<MatrixEntry> b = NextRow(secondRows);
            while (!a.IsEmpty || !b.IsEmpty)
            {
                int order = PlaceOfNext(a).CompareTo(PlaceOfNext(b));
                Compare(order <= 0 ? a[0] : null, order >= 0 ? b[0] : null);
                a =
                    order > 0 ? a
                    : a.Length > 1 ? a[1..]
                    : NextRow(firstRows);
                b =
                    order < 0 ? b
                    : b.Length > 1 ? b[1..]
                    : NextRow(secondRows);
            }

            bool equal = sameSize && Differences == 0;
            string verdict = equal ? "Equal" : "Different";
            output.WriteLine(
                $"{verdict}: {onlyFirst} synapses only in the first, {onlySecond} only in the second; "
                    + $"{changed} of the {shared} in both differ by more than {tolerance:g}. "
                    + $"The largest difference is {largest:g7}."
            );
            return equal;
        }

        /// <summary>Repeated pairs go by weight, so that their order in the files makes no difference.</summary>
        private static ReadOnlySpan<MatrixEntry> NextRow(IBatchReader<MatrixEntry> rows)
        {
            ReadOnlySpan<MatrixEntry> row = rows.Read();
            for (int i = 1; i < row.Length; i++)
            {
                if (row[i].Column == row[i - 1].Column)
                {
                    return row.ToArray().OrderBy(entry => (entry.Column, entry.Value)).ToArray();
                }
            }

            return row;
        }

        private static long PlaceOfNext(ReadOnlySpan<MatrixEntry> row) =>
            row.IsEmpty ? long.MaxValue : ((long)row[0].Row << 32) + row[0].Column;

        private static string WeightOf(MatrixEntry? entry) => entry is null ? "none" : $"{entry.Value.Value:g}";

        private void Compare(MatrixEntry? a, MatrixEntry? b)
        {
            long before = Differences;
            onlyFirst += b is null ? 1 : 0;
            onlySecond += a is null ? 1 : 0;
            if ((double?)a?.Value - b?.Value is double difference)
            {
                shared++;
                changed += Math.Abs(difference) > tolerance ? 1 : 0;
                largest = Math.Max(largest, Math.Abs(difference));
            }

            if (Differences > before && before < MostExamples && (a ?? b) is { } place)
            {
                output.WriteLine($"row {place.Row + 1}, column {place.Column + 1}: {WeightOf(a)} and {WeightOf(b)}");
            }
        }
    }
}
