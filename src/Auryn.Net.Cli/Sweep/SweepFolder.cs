using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>Rank 0's hold on the folder of a sweep. The lock ends with the process, however that ends.</summary>
internal sealed class SweepFolder : IDisposable
{
    private const string LockFile = ".sweep.lock";

    private readonly string folder;
    private readonly FileStream hold;

    /// <summary>Refuses a folder that holds another sweep or a run, or in which a sweep is at work.</summary>
    public SweepFolder(string folder, SweepPlan plan)
    {
        this.folder = folder;
        bool isStarted = File.Exists(Path.Combine(folder, SweepPlan.FileName));
        string? other = isStarted ? OtherSweep(plan) : OtherResults();
        if (other is not null)
        {
            throw new InputException(folder, 0, $"the folder holds {other}. Name another --out, or delete it.");
        }

        Directory.CreateDirectory(folder);
        hold = Lock(Path.Combine(folder, LockFile));
        RemoveClaims();
        if (!isStarted)
        {
            plan.Save(folder);
        }
    }

    public void Dispose()
    {
        RemoveClaims();
        hold.Dispose();
    }

    private static FileStream Lock(string path)
    {
        try
        {
            return new(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                Path.GetDirectoryName(path)!,
                0,
                "another sweep is at work in this folder.",
                error
            );
        }
    }

    private string? OtherSweep(SweepPlan plan) =>
        SweepPlan.Read(folder).DifferenceFrom(plan) is { } difference ? $"a different sweep, with {difference}" : null;

    private string? OtherResults()
    {
        static bool IsResult(string name) =>
            name is RunRecord.FileName or SweepTable.FileName
            || (name.StartsWith("run-", StringComparison.Ordinal) && name[4..].All(char.IsAsciiDigit));
        string[] entries = Directory.Exists(folder) ? Directory.GetFileSystemEntries(folder) : [];
        string? found = entries.Select(entry => Path.GetFileName(entry)).FirstOrDefault(IsResult);
        return found is null ? null : $"{found}, which is not of this sweep";
    }

    private void RemoveClaims()
    {
        foreach (string claims in Directory.GetDirectories(folder, $"{RunQueue.ClaimsPrefix}*"))
        {
            Directory.Delete(claims, recursive: true);
        }
    }
}
