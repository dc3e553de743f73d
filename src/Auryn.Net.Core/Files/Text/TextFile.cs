using System.Text;
using System.Text.Unicode;

namespace Auryn.Net;

/// <summary>Reads a small text file, such as a model, whole.</summary>
internal static class TextFile
{
    public const int MostBytes = 16 << 20;

    /// <summary>The text, in which every line ends with LF.</summary>
    public static string ReadAll(string path) => ReadAll(path, out _);

    /// <param name="path">The file.</param>
    /// <param name="guessed">The code page of a file that is not UTF-8 and names none in its first two lines.</param>
    public static string ReadAll(string path, out Encoding? guessed)
    {
        guessed = null;
        byte[] bytes = ReadBytes(path, out Encoding? declared);
        if (Utf8.IsValid(bytes))
        {
            return Encoding.UTF8.GetString(bytes);
        }

        if (declared is not null)
        {
            return declared.GetString(bytes);
        }

        // A line may have been pasted into a file of another encoding.
        List<byte[]> lines = [];
        foreach (Range line in bytes.AsSpan().Split((byte)'\n'))
        {
            lines.Add(bytes[line]);
        }

        Encoding page = CodePages.Guess(lines.Where(line => !Utf8.IsValid(line)).SelectMany(line => line));
        guessed = page;
        return string.Join('\n', lines.Select(line => (Utf8.IsValid(line) ? Encoding.UTF8 : page).GetString(line)));
    }

    private static byte[] ReadBytes(string path, out Encoding? declared)
    {
        declared = null;
        using var lines = LineReader.Open(path);
        List<byte> bytes = [];
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (bytes.Count + line.Length + 1 > MostBytes)
            {
                throw new InputException(path, 0, "the file is larger than the limit of 16 MiB.");
            }

            if (lines.Line <= 2 && line.IndexOf("coding"u8) >= 0)
            {
                declared ??= CodePages.DeclaredIn(line);
            }

            bytes.AddRange(line);
            bytes.Add((byte)'\n');
        }

        return [.. bytes];
    }
}
