using System.Globalization;

namespace Auryn.Net;

/// <summary>Names and finds the files of a per-rank set: e.ras stands for e.0.ras, e.1.ras and so on.</summary>
internal static class RankFiles
{
    private const string EveryRank = ".*";

    public static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    /// <summary>The extension in lower case, before any .gz.</summary>
    public static string ExtensionOf(string path) =>
        Path.GetExtension(IsGzip(path) ? path[..^3] : path).ToLowerInvariant();

    public static string PathOf(string path, int rank) => WithLabel(path, rank.ToString(CultureInfo.InvariantCulture));

    /// <summary>The name with a word before its extension.</summary>
    public static string WithLabel(string path, string label)
    {
        (string stem, string suffix) = Split(path);
        return $"{stem}.{label}{suffix}";
    }

    /// <summary>What was saved beside a file or set. A rank stays last: ee.0.wmat has ee.delay.0.wmat.</summary>
    public static string Beside(string path, string label)
    {
        string plain = WithLabel(path, label);
        (string stem, string suffix) = Split(path);
        string rank = Path.GetExtension(stem);
        bool endsInRank = rank == EveryRank || (rank.Length > 1 && rank[1..].All(char.IsAsciiDigit));
        return endsInRank && !Exists(plain) ? $"{stem[..^rank.Length]}.{label}{rank}{suffix}" : plain;
    }

    /// <summary>Whether there is such a file or set.</summary>
    public static bool Exists(string path) => File.Exists(path) || Find(path).Count > 0;

    /// <summary>The name that means the set even where a single file of the plain name exists: e.*.ras.</summary>
    public static string SetNameOf(string path) => WithLabel(path, EveryRank[1..]);

    /// <summary>Another rank's file in the same set.</summary>
    public static string Sibling((int Rank, string Path) file, int rank)
    {
        int at = file.Path.LastIndexOf($".{file.Rank}", StringComparison.Ordinal);
        return PathOf(file.Path.Remove(at, $".{file.Rank}".Length), rank);
    }

    /// <summary>The files of the set that exist, in the order of their ranks.</summary>
    public static IReadOnlyList<(int Rank, string Path)> Find(string path)
    {
        string folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        if (!Directory.Exists(folder))
        {
            return [];
        }

        string name = Path.GetFileName(path);
        (string stem, string suffix) = Split(name);
        List<(int Rank, string Path)> found = [];
        foreach (string file in Directory.EnumerateFiles(folder))
        {
            ReadOnlySpan<char> candidate = Path.GetFileName(file.AsSpan());
            if (candidate.Length <= stem.Length + 1 + suffix.Length)
            {
                continue;
            }

            ReadOnlySpan<char> label = candidate[(stem.Length + 1)..^suffix.Length];
            if (
                int.TryParse(label, NumberStyles.None, CultureInfo.InvariantCulture, out int rank)
                && candidate.SequenceEqual(PathOf(name, rank))
            )
            {
                found.Add((rank, PathOf(path, rank)));
            }
        }

        found.Sort();
        return found;
    }

    /// <summary>Removes what an earlier run on more ranks left behind.</summary>
    public static void RemoveFrom(string path, int firstRank)
    {
        foreach ((_, string file) in Find(path).Where(file => file.Rank >= firstRank))
        {
            File.Delete(file);
        }
    }

    /// <summary>
    /// The set that an input's name stands for, or no files if it stands for one file. e.*.ras always means the set.
    /// </summary>
    public static IReadOnlyList<(int Rank, string Path)> FindInput(string path)
    {
        (string stem, string suffix) = Split(path);
        bool isFile = File.Exists(path);
        bool namesSet = !isFile && stem.EndsWith(EveryRank, StringComparison.Ordinal);
        IReadOnlyList<(int Rank, string Path)> set;
        try
        {
            set = Find(namesSet ? stem[..^EveryRank.Length] + suffix : path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return isFile
                ? []
                : throw new InputException(path, 0, $"the folder cannot be read: {error.Message}", error);
        }

        if (isFile && set.Count > 0)
        {
            throw new InputException(
                path,
                0,
                $"both this file and a per-rank set ({Path.GetFileName(set[0].Path)}) exist. Which is meant? "
                    + $"Name the set as '{Path.GetFileName(SetNameOf(path))}', or rename the file."
            );
        }

        return isFile || set.Count > 0 || Directory.Exists(path) || path.Length == 0
            ? set
            : throw new InputException(
                path,
                0,
                $"the file does not exist, nor does a per-rank set such as {Path.GetFileName(PathOf(path, 0))}."
            );
    }

    public static (string Stem, string Suffix) Split(string path)
    {
        int suffix = ExtensionOf(path).Length + (IsGzip(path) ? 3 : 0);
        return (path[..^suffix], path[^suffix..]);
    }
}
