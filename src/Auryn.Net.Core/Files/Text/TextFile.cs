using System.Text;

namespace Auryn.Net;

/// <summary>Reads a small text file, such as a model, whole.</summary>
internal static class TextFile
{
    public const int MostBytes = 16 << 20;

    /// <summary>The text, in which every line ends with LF.</summary>
    public static string ReadAll(string path)
    {
        using var lines = LineReader.Open(path);
        var text = new StringBuilder();
        long bytes = 0;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            bytes += line.Length + 1;
            if (bytes > MostBytes)
            {
                throw new InputException(path, 0, "the file is larger than the limit of 16 MiB.");
            }

            text.Append(LineReader.Decode(line)).Append('\n');
        }

        return text.ToString();
    }
}
