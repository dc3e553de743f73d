using System.IO.Compression;

namespace Auryn.Net;

/// <summary>
/// The bytes of an input file, unpacked if it is gzip. Every failure is an <see cref="InputException"/>.
/// </summary>
internal sealed class InputStream : Stream
{
    private readonly Stream source;
    private readonly InputStream? packed;
    private ReadOnlyMemory<byte> pending;
    private bool ended;

    private InputStream(string path, Stream source, long? sizeBound, InputStream? packed = null)
    {
        Path = path;
        this.source = source;
        SizeBound = sizeBound;
        this.packed = packed;
    }

    public string Path { get; }

    /// <summary>The most bytes the stream can hold, or null for a pipe.</summary>
    public long? SizeBound { get; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public static InputStream Open(string path)
    {
        const int BestDeflateRatio = 1032;
        InputStream file = OpenFile(path);
        try
        {
            return file.Peek(2) is [0x1F, 0x8B]
                ? new(path, new GZipStream(file, CompressionMode.Decompress), file.SizeBound * BestDeflateRatio, file)
                : file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public static InputException PipeError(string path) =>
        new(path, 0, "this input is read more than once, so it must be a file, not a pipe.");

    /// <summary>The next bytes, which stay unread. Fewer come back only at the end of the file.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (pending.Length < count)
        {
            byte[] bytes = new byte[count];
            pending = bytes.AsMemory(0, ReadAtLeast(bytes, count, throwOnEndOfStream: false));
        }

        return pending.Span[..Math.Min(count, pending.Length)];
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        if (!pending.IsEmpty || ended || buffer.IsEmpty)
        {
            int replayed = Math.Min(buffer.Length, pending.Length);
            pending.Span[..replayed].CopyTo(buffer);
            pending = pending[replayed..];
            return replayed;
        }

        try
        {
            int count = source.Read(buffer);
            ended = count == 0;
            if (ended && packed is { ended: true })
            {
                RequireWholeGzip(packed);
            }

            return count;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(Path, 0, "the gzip data is cut off or damaged.", error);
        }
        catch (IOException error)
        {
            throw new InputException(Path, 0, $"the file cannot be read: {error.Message}", error);
        }
    }

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    private static InputStream OpenFile(string path)
    {
        try
        {
            var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                0,
                FileOptions.SequentialScan
            );
            return new(path, file, file.CanSeek ? file.Length : null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                path,
                0,
                error switch
                {
                    FileNotFoundException or DirectoryNotFoundException => "the file does not exist.",
                    ArgumentException => "this is not a file name.",
                    _ when Directory.Exists(path) => "this is a folder, not a file.",
                    _ => $"the file cannot be read: {error.Message}",
                },
                error
            );
        }
    }

    // GZipStream takes a cut-off file for a whole one. Only after a whole one does a further gzip member unpack.
    private void RequireWholeGzip(InputStream file)
    {
        ReadOnlySpan<byte> probe = "the end"u8;
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest))
        {
            gzip.Write(probe);
        }

        file.pending = member.ToArray();
        Span<byte> unpacked = stackalloc byte[probe.Length + 1];
        int length = source.ReadAtLeast(unpacked, unpacked.Length, throwOnEndOfStream: false);
        if (!unpacked[..length].SequenceEqual(probe))
        {
            throw new InvalidDataException();
        }
    }
}
