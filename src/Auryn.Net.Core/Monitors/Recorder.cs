using System.IO.Hashing;

namespace Auryn.Net;

/// <summary>How far one file of a recording had been written at a checkpoint, and a hash of its last bytes to know it by.</summary>
internal readonly record struct RecordingMark(string File, int Rank, long Length, ulong TailHash);

/// <summary>Opens, flushes and closes the recordings of all monitors, so that the files of two runs never mix.</summary>
internal sealed class Recorder(Network network) : IDisposable
{
    private readonly List<Recording> recordings = [];
    private int opened;
    private RecordingMark[] resumed = [];

    public void Add(IEnumerable<Recording> added)
    {
        foreach (Recording recording in added)
        {
            Check.That(
                !recordings.Exists(other => Path.GetFullPath(other.Path) == Path.GetFullPath(recording.Path)),
                $"Two monitors write to {recording.File.File}. Give each a file of its own.");
            recordings.Add(recording);
            network.Outputs.Add(recording.File);
        }
    }

    /// <summary>Collective: opens the recordings that are new. Rank 0 first clears away, or cuts back, what is there.</summary>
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
        recordings.ForEach(recording => recording.FlushToDisk());
        network.Ranks.Barrier(Collective.Recordings);
        return network.Ranks.Rank != 0 ? [] : [.. recordings.SelectMany(recording => recording.ExistingFiles().Select(file =>
        {
            long length = new FileInfo(file.Path).Length;
            return new RecordingMark(recording.File.File, file.Rank, length, TailHash(file.Path, length));
        }))];
    }

    /// <summary>Makes <see cref="Open"/> continue the recordings that the output folder holds up to these marks.</summary>
    public void Resume(RecordingMark[] marks, string checkpointedFolder)
    {
        bool sameFolder = Path.TrimEndingDirectorySeparator(checkpointedFolder) == Path.TrimEndingDirectorySeparator(Path.GetFullPath(network.OutputFolder));
        resumed = network.Ranks.Rank != 0 ? [] : [.. marks.GroupBy(mark => mark.File).Where(set => CanContinue(set.Key, set, sameFolder)).SelectMany(set => set)];
    }

    public void Dispose()
    {
        // After a failed write, the error has been reported, and the other files still deserve their last bytes.
        foreach (Recording recording in recordings)
        {
            try
            {
                recording.Writer?.Dispose();
            }
            catch (IOException error)
            {
                network.RankLog.Detail($"{recording.Path} could not be closed: {error.Message}");
            }
        }
    }

    private static ulong TailHash(string path, long length)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        byte[] tail = new byte[Math.Min(length, 4096)];
        return RandomAccess.Read(file, tail, length - tail.Length) == tail.Length ? XxHash3.HashToUInt64(tail) : 0;
    }

    private bool CanContinue(string file, IEnumerable<RecordingMark> marks, bool sameFolder)
    {
        string PathOf(RecordingMark mark) => mark.Rank < 0 ? network.OutputPath(file) : RankFiles.PathOf(network.OutputPath(file), mark.Rank);
        string? changed = marks.Where(mark => !File.Exists(PathOf(mark)) || TailHash(PathOf(mark), mark.Length) != mark.TailHash).Select(PathOf).FirstOrDefault();
        if (changed is not null && sameFolder && marks.Select(PathOf).Any(File.Exists))
        {
            throw new InputException(changed, 0, "this recording is missing or has been rewritten since the checkpoint, so it cannot be continued. Resume into another output folder.");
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
            else if (new FileInfo(path).Length != length)
            {
                // In place, so that a link to another disk stays one.
                using var file = new FileStream(path, length == 0 ? FileMode.Create : FileMode.Open, FileAccess.Write);
                if (length > 0)
                {
                    file.SetLength(length);
                }
            }
        }
    }
}
