using System.Globalization;

namespace SpikeNet.Tests;

/// <summary>
/// Compares a run's files with what Auryn 0.8.4 wrote for the same model. The tolerances let through another order
/// of float operations, and stop a wrong delay, update order or parameter. It parses with none of the product's
/// readers.
/// </summary>
internal static class ReferenceCases
{
    private const double Dt = 1e-4;

    public static TheoryData<string> Names =>
        [
            .. Directory
                .GetDirectories(Repository.Reference(""))
                .Where(folder => Directory.Exists(Path.Combine(folder, "expected")))
                .Select(folder => Path.GetFileName(folder))
                .Order(),
        ];

    public static string Model(string name) => Repository.Reference(Path.Combine(name, "model.toml"));

    public static void AssertMatchesAuryn(string name, string output)
    {
        foreach (string expected in Directory.GetFiles(Repository.Reference(Path.Combine(name, "expected"))))
        {
            double[][] want = Rows([expected]),
                got = Lines(output, Path.GetFileName(expected));
            switch (Path.GetExtension(expected))
            {
                case ".ras":
                    Assert.InRange(
                        want.Select(Key).Intersect(got.Select(Key)).Count(),
                        0.9 * Math.Max(want.Length, got.Length),
                        double.MaxValue
                    );
                    break;
                case ".state":
                    Assert.Equal(
                        want.Select(row => Math.Round(row[0] / Dt)),
                        got.Select(row => Math.Round(row[0] / Dt))
                    );
                    Assert.InRange(
                        want.Zip(got, (a, b) => Math.Abs(a[1] - b[1])).Order().ElementAt(want.Length / 2),
                        0,
                        3e-6
                    );
                    break;
                default:
                    // One spike that moves by a step changes the weights onto that one neuron.
                    Assert.Equal(want.Select(row => (row[0], row[1])), got.Select(row => (row[0], row[1])));
                    int allowed = Path.GetFileNameWithoutExtension(expected) == "learned" ? want.Length / 8 : 0;
                    Assert.InRange(
                        want.Zip(got)
                            .Count(pair =>
                                !(Math.Abs(pair.First[2] - pair.Second[2]) <= (1e-4 * Math.Abs(pair.First[2])) + 1e-5)
                            ),
                        0,
                        allowed
                    );
                    break;
            }
        }
    }

    /// <summary>
    /// The numbers of a per-rank set of text files, such as <c>e.ras</c>, sorted by their first two columns.
    /// </summary>
    public static double[][] Lines(string folder, string set) =>
        Rows(Directory.GetFiles(folder).Where(file => RunFolder.SetOf(file) == set && Path.GetFileName(file) != set));

    private static (double, double) Key(double[] spike) => (Math.Round(spike[0] / Dt), spike[1]);

    private static double[][] Rows(IEnumerable<string> files) =>
        [
            .. files
                .SelectMany(file =>
                    File.ReadLines(file)
                        .Where(line => line.Trim() is not ("" or ['#' or '%', ..]))
                        .Skip(file.EndsWith(".wmat", StringComparison.Ordinal) ? 1 : 0)
                )
                .Select(line =>
                    line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                        .Select(field => double.Parse(field, CultureInfo.InvariantCulture))
                        .ToArray()
                )
                .OrderBy(row => (row[0], row[1])),
        ];
}
