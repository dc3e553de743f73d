using System.Text;
using System.Text.Unicode;

namespace Auryn.Net;

/// <summary>
/// Streams the lines of any text file as bytes. UTF-16 and UTF-32 arrive as UTF-8; other bytes arrive as they are.
/// </summary>
internal sealed class LineReader : IDisposable
{
    public const int LongestLine = 1 << 20;

    private readonly Stream stream;
    private byte[] buffer = new byte[1 << 15];
    private int start;
    private int end;
    private bool afterCarriageReturn;

    /// <summary>Takes over the input, and closes it if it is not text.</summary>
    public LineReader(InputStream input)
    {
        Path = input.Path;
        SizeBound = input.SizeBound;
        try
        {
            stream = AsUtf8(input);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    public string Path { get; }

    public long? SizeBound { get; }

    /// <summary>The number of the line last read, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>Whether the line last read ends with the file instead of a newline.</summary>
    public bool LacksNewline { get; private set; }

    public static LineReader Open(string path) => new(InputStream.Open(path));

    /// <summary>Text that is not UTF-8 is taken as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) =>
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePages.Western).GetString(text);

    /// <summary>A piece of a file, made short and printable for a message.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        const int Longest = 60;
        string decoded = Decode(text).Replace('\t', ' ').Trim(' ');
        string shown = string.Concat(decoded.Take(Longest).Select(c => char.IsControl(c) ? '?' : c));
        return decoded.Length > Longest ? $"'{shown}...'" : $"'{shown}'";
    }

    /// <summary>The line stays valid until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool TryRead(out ReadOnlySpan<byte> line)
    {
        while (true)
        {
            if (afterCarriageReturn && start < end)
            {
                start += buffer[start] == '\n' ? 1 : 0;
                afterCarriageReturn = false;
            }

            ReadOnlySpan<byte> rest = buffer.AsSpan(start, end - start);
            int length = rest.IndexOfAny((byte)'\n', (byte)'\r');
            if (length >= 0)
            {
                line = rest[..length];
                afterCarriageReturn = rest[length] == '\r';
                start += length + 1;
                Line++;
                return true;
            }

            if (!Refill())
            {
                line = buffer.AsSpan(0, end);
                start = end;
                LacksNewline |= !line.IsEmpty;
                Line += line.IsEmpty ? 0 : 1;
                return !line.IsEmpty;
            }
        }
    }

    public InputException Error(string cause) => new(Path, Line, cause);

    public void Dispose() => stream.Dispose();

    private static Stream AsUtf8(InputStream input)
    {
        (Encoding? encoding, int mark) = input.Peek(64) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0, ..] => (Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (Encoding.BigEndianUnicode, 0),
            [(byte)'P', (byte)'K', 3, 4, ..] => throw new InputException(
                input.Path,
                0,
                "this is a zip archive, such as .xlsx or .npz, but text was expected. Export it as text."
            ),
            var head when head.Contains((byte)0) => throw new InputException(
                input.Path,
                0,
                "this is a binary file, but text was expected."
            ),
            _ => ((Encoding?)null, 0),
        };
        input.ReadExactly(stackalloc byte[mark]);
        return encoding is null ? input : Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8);
    }

    private bool Refill()
    {
        buffer.AsSpan(start, end - start).CopyTo(buffer);
        end -= start;
        start = 0;
        if (end > LongestLine)
        {
            throw new InputException(Path, Line + 1, "the line is longer than the limit of 1 MiB.");
        }

        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, Math.Min(2 * end, LongestLine + 1));
        }

        int count = stream.Read(buffer, end, buffer.Length - end);
        end += count;
        return count > 0;
    }
}
