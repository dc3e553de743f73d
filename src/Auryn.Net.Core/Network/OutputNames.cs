namespace Auryn.Net;

/// <summary>The files that a simulation is going to write, so that none takes the place of another.</summary>
internal sealed class OutputNames
{
    private readonly List<Name> claimed = [];

    public void Claim(string path, bool perRank)
    {
        string full = Path.GetFullPath(path);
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
