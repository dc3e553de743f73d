using System.Text.RegularExpressions;

namespace SpikeNet.Tests;

/// <summary>Compares what two runs wrote, whichever ranks wrote it.</summary>
internal static partial class RunFolder
{
    public static void AssertSame(string expected, string actual)
    {
        (SortedDictionary<string, string[]> want, SortedDictionary<string, string[]> got) = (
            Read(expected),
            Read(actual)
        );
        Assert.NotEmpty(want);
        Assert.Equal(want.Keys, got.Keys);
        Assert.All(want.Keys, set =>
        {
            Assert.NotEmpty(want[set]);
            Assert.Equal(want[set], got[set]);
        });
    }

    /// <summary>The sorted records of each recording and weight file, by its name without a rank.</summary>
    public static SortedDictionary<string, string[]> Read(string folder) =>
        new(
            Directory
                .GetFiles(folder)
                .Where(file => Path.GetExtension(file) is not (".json" or ".html" or ".tmp"))
                .GroupBy(SetOf)
                .ToDictionary(set => set.Key, set => set.SelectMany(Records).Order(StringComparer.Ordinal).ToArray())
        );

    /// <summary>A file's name without its rank.</summary>
    public static string SetOf(string file) => Rank().Replace(Path.GetFileName(file), "");

    private static IEnumerable<string> Records(string file) =>
        Path.GetExtension(file) switch
        {
            ".spk" or ".bst" => File.ReadAllBytes(file).Chunk(8).Skip(1).Select(Convert.ToHexString),
            ".wmat" => File.ReadLines(file).Where(line => !line.StartsWith('%')).Skip(1),
            _ => File.ReadLines(file),
        };

    [GeneratedRegex(@"\.\d+(?=\.\w+$)")]
    private static partial Regex Rank();
}
