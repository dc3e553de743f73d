namespace Auryn.Net;

/// <summary>The files that a simulation is going to write, so that none takes the place of another.</summary>
internal sealed class OutputNames
{
    // A rank's number comes after a dot, so only names that agree up to the first can clash.
    private readonly Dictionary<string, List<Name>> byFirstWord = [];

    public void Claim(string path, bool perRank)
    {
        string full = Path.GetFullPath(path);
        string firstWord = Path.GetFileName(full).Split('.')[0];
        byFirstWord.TryAdd(firstWord, []);
        List<Name> claimed = byFirstWord[firstWord];
        Check.That(
            !claimed.Exists(other =>
                other.Path == full
                || (other.PerRank && IsRankFileOf(other.Path, full))
                || (perRank && IsRankFileOf(full, other.Path))
            ),
            $"Two monitors or connections write to {Path.GetFileName(path)}. Give each a file of its own."
        );
        claimed.Add(new(full, perRank));
    }

    private static bool IsRankFileOf(string set, string file) =>
        Path.GetFileName(file)
            .Split('.')
            .Any(word => int.TryParse(word, out int rank) && RankFiles.PathOf(set, rank) == file);

    private sealed record Name(string Path, bool PerRank);
}
