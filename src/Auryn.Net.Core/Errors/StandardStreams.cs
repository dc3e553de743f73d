using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net;

/// <summary>
/// Standard output and error without <see cref="Console"/>, which sends escape codes to any terminal it
/// finds. Open MPI gives each rank a pseudo-terminal, so those codes would end up in batch logs.
/// </summary>
internal static partial class StandardStreams
{
    public static Stream OpenOutput() => OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : new Descriptor(1);

    public static TextWriter Output() => Writer(OpenOutput());

    public static TextWriter Errors() =>
        Writer(OperatingSystem.IsWindows() ? Console.OpenStandardError() : new Descriptor(2));

    public static bool ErrorsGoToTerminal() =>
        OperatingSystem.IsWindows() ? !Console.IsErrorRedirected : IsTerminal(2) == 1;

    private static TextWriter Writer(Stream stream) =>
        TextWriter.Synchronized(new StreamWriter(stream, new UTF8Encoding(false), 4096) { AutoFlush = true });

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsTerminal(int descriptor);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint WriteSome(int descriptor, ReadOnlySpan<byte> bytes, nint count);

    /// <summary>
    /// A FileStream keeps a position of its own, and would overwrite what others write to the same log.
    /// </summary>
    private sealed class Descriptor(int descriptor) : Stream
    {
        private const int Interrupted = 4;
        private const int WouldBlock = 11;
        private const int BrokenPipe = 32;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => throw new NotSupportedException();
            set => throw new NotSupportedException();
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            while (!buffer.IsEmpty)
            {
                nint written = WriteSome(descriptor, buffer, buffer.Length);
                switch (written >= 0 ? 0 : Marshal.GetLastPInvokeError())
                {
                    case 0:
                        buffer = buffer[(int)written..];
                        break;
                    case Interrupted or WouldBlock:
                        Thread.Sleep(1);
                        break;
                    case BrokenPipe:
                        // The reader, such as 'head', has seen enough.
                        return;
                    default:
                        throw new IOException($"Could not write the output: {Marshal.GetLastPInvokeErrorMessage()}.");
                }
            }
        }

        public override void Flush() { }

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
