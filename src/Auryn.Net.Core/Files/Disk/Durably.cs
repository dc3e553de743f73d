namespace Auryn.Net;

/// <summary>Changes to folders that are on the disk when the call returns, or else fail and name the file.</summary>
internal static class Durably
{
    /// <summary>So that a machine that crashes cannot keep a removal but lose the rename before it.</summary>
    public static void SyncFolder(string path)
    {
        try
        {
            SystemCalls.SyncFolder(path);
        }
        catch (IOException error)
        {
            throw new SpikeNetException($"{path}: the folder cannot be written: {OutputStream.CauseOf(error)}", error);
        }
    }

    public static void Copy(string from, string to)
    {
        using FileStream source = File.Open(from, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var copy = new AtomicFile(to, mayCompress: false);
        source.CopyTo(copy.Stream);
        copy.Commit();
    }

    /// <summary>Moves a file or a folder to a name that is free.</summary>
    public static void Move(string from, string to)
    {
        try
        {
            Directory.Move(from, to);
        }
        catch (IOException) when (File.Exists(from) && !Path.Exists(to))
        {
            // The new name may be on another disk. File.Move would then remove the file without checking its copy.
            Copy(from, to);
            File.Delete(from);
        }
        catch (Exception error) when (OutputStream.IsFault(error))
        {
            throw new SpikeNetException($"{from} cannot be moved to {to}: {OutputStream.CauseOf(error)}", error);
        }

        SyncFolder(Path.GetDirectoryName(Path.GetFullPath(to))!);
    }
}
