namespace Auryn.Net;

/// <summary>
/// An unbuffered file through which all output goes. Every failure is a <see cref="SpikeNetException"/> that names it.
/// Only <see cref="Finish"/> tells that the file is whole; disposing gives it up without a word.
/// </summary>
internal sealed class OutputStream : Stream
{
    private readonly FileStream file;
    private readonly Func<Exception, SpikeNetException> explain;

    // The system reports lost bytes once, so a second try would seem to succeed.
    private SpikeNetException? failure;

    public OutputStream(string path, FileMode mode, Func<Exception, SpikeNetException>? explain = null)
    {
        this.explain = explain ?? (error => new($"{path}: the file cannot be written: {CauseOf(error)}", error));
        try
        {
            file = new FileStream(path, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (IsFault(error))
        {
            throw this.explain(error);
        }
    }

    public string Name => file.Name;

    /// <summary>Whether disposing does nothing, so that a writer on top cannot close the file unchecked.</summary>
    public bool StaysOpen { get; set; }

    public bool HasFailed => failure is not null;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => file.Length;

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Whether the system has refused a call. .NET blames an argument for a file that is too large.</summary>
    public static bool IsFault(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>The system's words, without the path that .NET appends, which may be a temporary one.</summary>
    public static string CauseOf(Exception error) =>
        error switch
        {
            ArgumentException => "it exceeds the file size limit.",
            UnauthorizedAccessException => "Permission denied.",
            _ => $"{error.Message.Split(" : '")[0].TrimEnd('.')}.",
        };

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Flush();
        try
        {
            file.Write(buffer);
        }
        catch (Exception error) when (IsFault(error))
        {
            throw failure = explain(error);
        }
    }

    /// <summary>Nothing waits in a buffer, so this only repeats an earlier failure.</summary>
    public override void Flush()
    {
        if (failure is not null)
        {
            throw failure;
        }
    }

    public override void SetLength(long value) => Attempt(() => file.SetLength(value));

    /// <summary>Puts every byte so far on the disk.</summary>
    public void Sync() => Attempt(() => SystemCalls.Sync(file.SafeFileHandle));

    /// <summary>Puts every byte on the disk, and closes the file.</summary>
    public void Finish()
    {
        Sync();
        Attempt(() => SystemCalls.Close(file.SafeFileHandle));
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (!StaysOpen)
        {
            file.Dispose();
        }

        base.Dispose(disposing);
    }

    private void Attempt(Action call)
    {
        Flush();
        try
        {
            call();
        }
        catch (Exception error) when (IsFault(error))
        {
            throw failure = explain(error);
        }
    }
}
