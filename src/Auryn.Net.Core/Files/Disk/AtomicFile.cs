using System.IO.Compression;

namespace Auryn.Net;

/// <summary>
/// Replaces a file whole or not at all: the bytes go to a hidden file beside it, which <see cref="Commit"/>
/// renames and <see cref="Dispose"/> otherwise removes. A name that ends in .gz is compressed.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string target;
    private readonly string? temporary;
    private readonly NamedFile file;
    private bool finished;

    public AtomicFile(string path)
    {
        if (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Directory.Exists(path))
        {
            throw new InputException($"The output '{path}' must name a file, not a folder.");
        }

        try
        {
            target = Path.GetFullPath(path);
            // A rename would replace a device or a link itself.
            if (!IsDevice(target) && new FileInfo(target).LinkTarget is not null)
            {
                target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
            }

            if (!IsDevice(target))
            {
                string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
                temporary = Path.Combine(folder, $".spikenet-{Guid.NewGuid():N}.tmp");
            }

            file = new NamedFile(path, temporary ?? target, temporary is null ? FileMode.Open : FileMode.CreateNew);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw WriteFailure(path, error);
        }

        Stream = new BufferedStream(
            RankFiles.IsGzip(path) ? new GZipStream(file, CompressionLevel.Optimal) : file,
            1 << 14
        );
    }

    public Stream Stream { get; }

    /// <summary>Puts every byte on the disk, so that a full disk shows before any file is replaced.</summary>
    public void Finish()
    {
        if (finished)
        {
            return;
        }

        Stream.Dispose();
        if (temporary is not null)
        {
            using var written = File.OpenHandle(temporary, FileMode.Open, FileAccess.Write);
            RandomAccess.FlushToDisk(written);
        }

        finished = true;
    }

    public void Commit()
    {
        Finish();
        if (temporary is null)
        {
            return;
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }

        File.Move(temporary, target, overwrite: true);
    }

    public void Dispose()
    {
        file.Dispose();
        if (File.Exists(temporary))
        {
            File.Delete(temporary);
        }
    }

    private static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd";

    private static SpikeNetException WriteFailure(string path, Exception error)
    {
        string cause = error is ArgumentException ? "it exceeds the file size limit." : error.Message;
        return new($"{path}: the file cannot be written, so any old one is kept: {cause}", error);
    }

    /// <summary>
    /// Reports failures under the name the user gave. Every write to a subclass of FileStream takes this overload.
    /// </summary>
    private sealed class NamedFile(string shownPath, string path, FileMode mode)
        : FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite, 0)
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            try
            {
                base.Write(buffer, offset, count);
            }
            catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
            {
                throw WriteFailure(shownPath, error);
            }
        }
    }
}
