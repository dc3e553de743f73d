using System.IO.Compression;

namespace Auryn.Net;

/// <summary>
/// Replaces a file whole or not at all: the bytes go to a hidden file beside it, which <see cref="Commit"/>
/// renames and <see cref="Dispose"/> otherwise removes. A name that ends in .gz is compressed.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string path;
    private readonly Replacement? replacement;
    private readonly OutputStream file;

    private bool finished;

    public AtomicFile(string path, bool mayCompress = true)
    {
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Directory.Exists(path))
        {
            throw new InputException($"The output '{path}' must name a file, not a folder.");
        }

        this.path = path;
        try
        {
            replacement = Replacement.Of(path);
        }
        catch (Exception error) when (OutputStream.IsFault(error))
        {
            throw Failure(error);
        }

        file = replacement is null
            ? new(path, FileMode.Open, Failure)
            : new(replacement.NewFile, FileMode.CreateNew, Failure);
        file.StaysOpen = true;
        bool compresses = mayCompress && RankFiles.IsGzip(path);
        Stream = new BufferedStream(compresses ? new GZipStream(file, CompressionLevel.Optimal) : file, 1 << 14);
    }

    public Stream Stream { get; }

    /// <summary>The hidden file, for a writer that must seek in it. A device has none.</summary>
    public string? DraftPath => replacement?.NewFile;

    /// <summary>Replaces all the files or none: if a step fails, the old ones are put back.</summary>
    /// <param name="files">This rank's files.</param>
    /// <param name="awaitOthers">Returns once the other ranks have replaced theirs, or throws.</param>
    public static void CommitAll(IReadOnlyList<AtomicFile> files, Action? awaitOthers = null)
    {
        foreach (AtomicFile file in files)
        {
            file.Finish();
        }

        List<AtomicFile> renamed = [.. files.Where(file => file.replacement is not null)];
        try
        {
            renamed.ForEach(file => file.Attempt(file.replacement!.Apply));
            foreach (AtomicFile file in renamed.DistinctBy(file => file.replacement!.Folder))
            {
                file.Attempt(() => SystemCalls.SyncFolder(file.replacement!.Folder));
            }

            awaitOthers?.Invoke();
        }
        catch (SpikeNetException error)
        {
            string[] remarks = [.. renamed.Select(file => file.replacement!.Undo()).OfType<string>()];
            if (remarks.Length > 0)
            {
                throw new SpikeNetException(string.Join(' ', [error.Message, .. remarks]), error);
            }

            throw;
        }

        renamed.ForEach(file => file.replacement!.DropOldFile());
    }

    /// <summary>Puts every byte on the disk, so that a full disk shows before any file is replaced.</summary>
    public void Finish()
    {
        if (finished)
        {
            return;
        }

        Stream.Dispose();
        file.Finish();
        finished = true;
    }

    public void Commit() => CommitAll([this]);

    public void Dispose()
    {
        file.StaysOpen = false;
        file.Dispose();
        replacement?.DropNewFile();
    }

    private void Attempt(Action call)
    {
        try
        {
            call();
        }
        catch (Exception error) when (OutputStream.IsFault(error))
        {
            throw Failure(error);
        }
    }

    private SpikeNetException Failure(Exception error) =>
        new($"{path}: the file cannot be written, so any old one is kept: {OutputStream.CauseOf(error)}", error);
}
