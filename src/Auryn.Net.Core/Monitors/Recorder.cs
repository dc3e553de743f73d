using System.IO.Hashing;

namespace Auryn.Net;

/// <summary>
/// How far one file of a recording had been written at a checkpoint, and a hash of its last bytes to know it by.
/// </summary>
internal readonly record struct RecordingMark(string File, int Rank, long Length, ulong TailHash);

/// <summary>
/// Opens, flushes and closes the recordings of all monitors, so that the files of two runs never mix.
/// </summary>
internal sealed class Recorder(Network network) : IDisposable
{
    private readonly List<Recording> recordings = [];
    private int opened;
    private RecordingMark[] resumed = [];

    public void Add(IEnumerable<Recording> added)
    {
        foreach (Recording recording in added)
        {
            network.OutputNames.Claim(recording.Path, recording.File.PerRank);
            recordings.Add(recording);
            network.Outputs.Add(recording.File);
        }
    }

    /// <summary>
    /// Collective: opens the recordings that are new. Rank 0 first clears away, or cuts back, what is there.
    /// </summary>
    public void Open()
    {
        if (opened == recordings.Count)
        {
            return;
        }

        List<Recording> waiting = recordings[opened..];
        network.Ranks.Barrier(Collective.Recordings);
        if (network.Ranks.Rank == 0 || network.Ranks.IsDryRun)
        {
            waiting.ForEach(ClearOrCutBack);
        }

        network.Ranks.Barrier(Collective.Recordings);
        for (; opened < recordings.Count; opened++)
        {
            recordings[opened].Open(network.Ranks.Rank);
        }
    }

    public void Flush()
    {
        foreach (Recording recording in recordings)
        {
            recording.Writer?.Flush();
        }
    }

    /// <summary>Collective: puts all recordings on the disk. Rank 0 gets their marks.</summary>
    public RecordingMark[] Mark()
    {
        Flush();
        recordings.ForEach(recording => recording.Written?.Sync());
        IEnumerable<string> files = recordings.Select(recording => recording.Written?.Name).OfType<string>();
        foreach (string folder in files.Select(file => Path.GetDirectoryName(file)!).Distinct())
        {
            Durably.SyncFolder(folder);
        }

        // Each rank measures the files that it writes, since another machine may see an older length.
        FileEnd[][] open = network.Ranks.Gather<FileEnd>(Collective.Recordings, [.. OwnFileEnds()]);
        if (network.Ranks.Rank != 0)
        {
            return [];
        }

        IEnumerable<RecordingMark> marks = open.SelectMany(rank => rank)
            .Select(end => new RecordingMark(recordings[end.Recording].File.File, end.Rank, end.Length, end.TailHash));

        // The files of ranks that an earlier job had, or that owned a neuron then, stay as they were resumed.
        IEnumerable<RecordingMark> earlier = resumed.Where(mark =>
            mark.Length > 0 && recordings.Exists(recording => recording.File.File == mark.File)
        );
        return [.. marks.Concat(earlier).DistinctBy(mark => (mark.File, mark.Rank))];
    }

    /// <summary>
    /// Keeps the files that <see cref="Open"/> would clear or cut back, and some snapshots, in a subfolder of the
    /// output folder. Returns whether there were any.
    /// </summary>
    public bool KeepIn(string subfolder, string[] snapshots)
    {
        string[] paths =
        [
            .. recordings.SelectMany(recording => recording.ExistingFiles()).Select(file => file.Path),
            .. snapshots,
        ];
        foreach (string path in paths)
        {
            string inner = Path.GetRelativePath(Path.GetFullPath(network.OutputFolder), path);
            bool isOutside = Path.IsPathRooted(inner) || inner.StartsWith("..", StringComparison.Ordinal);
            string kept = Path.Combine(network.OutputPath(subfolder), isOutside ? Path.GetFileName(path) : inner);
            Directory.CreateDirectory(Path.GetDirectoryName(kept)!);
            if (snapshots.Contains(path) || (resumed.Length == 0 && new FileInfo(path).LinkTarget is null))
            {
                Durably.Move(path, kept);
            }
            else if (LengthOf(path) > 0)
            {
                // The run goes on in this file, or through this link.
                Durably.Copy(path, kept);
            }
            else
            {
                File.WriteAllBytes(kept, []);
            }
        }

        return paths.Length > 0;
    }

    /// <summary>
    /// Makes <see cref="Open"/> continue the recordings that the output folder holds up to these marks.
    /// </summary>
    public void Resume(RecordingMark[] marks, string checkpointedFolder)
    {
        if (network.Ranks.Rank != 0)
        {
            resumed = [];
            return;
        }

        bool sameFolder =
            Path.TrimEndingDirectorySeparator(checkpointedFolder)
            == Path.TrimEndingDirectorySeparator(Path.GetFullPath(network.OutputFolder));
        var continued = marks.GroupBy(mark => mark.File).Where(set => CanContinue(set.Key, set, sameFolder));
        resumed = [.. continued.SelectMany(set => set)];
    }

    /// <summary>Puts this rank's recordings on the disk and closes them, or throws if one is not whole.</summary>
    public void Close()
    {
        try
        {
            recordings.ForEach(recording => recording.Finish());
        }
        finally
        {
            Dispose();
        }
    }

    public void Dispose()
    {
        // After a failed write, the error has been reported, and the other files still deserve their last bytes.
        foreach (Recording recording in recordings)
        {
            try
            {
                recording.Abandon();
            }
            catch (SpikeNetException error)
            {
                network.RankLog.Detail(error.Message);
            }
        }
    }

    /// <summary><see cref="FileInfo"/> would give the length of a link itself.</summary>
    private static long LengthOf(string path)
    {
        FileSystemInfo file = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)
            ?? new FileInfo(path);
        return file is FileInfo { Exists: true } found ? found.Length : 0;
    }

    private static ulong TailHash(string path, long length)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        byte[] tail = new byte[Math.Min(length, 4096)];
        return RandomAccess.Read(file, tail, length - tail.Length) == tail.Length ? XxHash3.HashToUInt64(tail) : 0;
    }

    private IEnumerable<FileEnd> OwnFileEnds()
    {
        foreach ((int index, Recording recording) in recordings.Index())
        {
            if (recording.Written is { } file)
            {
                int rank = recording.File.PerRank ? network.Ranks.Rank : -1;
                yield return new(index, rank, file.Length, TailHash(file.Name, file.Length));
            }
        }
    }

    private bool CanContinue(string file, IEnumerable<RecordingMark> marks, bool sameFolder)
    {
        string PathOf(RecordingMark mark) =>
            mark.Rank < 0 ? network.OutputPath(file) : RankFiles.PathOf(network.OutputPath(file), mark.Rank);
        string? changed = marks
            .Where(mark => !File.Exists(PathOf(mark)) || TailHash(PathOf(mark), mark.Length) != mark.TailHash)
            .Select(PathOf)
            .FirstOrDefault();
        if (changed is not null && sameFolder && marks.Select(PathOf).Any(File.Exists))
        {
            throw new InputException(
                changed,
                0,
                "this recording is missing or has been rewritten since the checkpoint, so it cannot be continued. "
                    + "Resume into another output folder."
            );
        }

        return changed is null;
    }

    private void ClearOrCutBack(Recording recording)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(recording.Path))!);
        foreach ((int rank, string path) in recording.ExistingFiles())
        {
            long length = Array.Find(resumed, mark => mark.File == recording.File.File && mark.Rank == rank).Length;
            bool isReopened = rank < 0 || (recording.File.Kind == "spikes" && rank < network.Ranks.Size);
            if (length == 0 && !isReopened)
            {
                File.Delete(path);
            }
            else if (LengthOf(path) != length)
            {
                // In place, so that a link to another disk stays one.
                using var file = new OutputStream(path, length == 0 ? FileMode.Create : FileMode.Open);
                if (length > 0)
                {
                    file.SetLength(length);
                }

                file.Finish();
            }
        }
    }

    /// <summary>A <see cref="RecordingMark"/> on its way to rank 0, with the recording's index for its name.</summary>
    private readonly record struct FileEnd(int Recording, int Rank, long Length, ulong TailHash);
}
