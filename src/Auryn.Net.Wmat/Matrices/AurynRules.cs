using System.Buffers;
using System.Text;
using Auryn.Net;

namespace SpikeNet.Wmat;

/// <summary>What Auryn 0.8.4 needs of a file, beyond its being a valid matrix.</summary>
internal static class AurynRules
{
    private const int LongestLine = 254;

    private static readonly SearchValues<byte> NumberBytes = SearchValues.Create("0123456789.eE+- \t"u8);

    /// <summary>Throws at the first line that Auryn would refuse or misread.</summary>
    public static void Require(MatrixMarketHeader header)
    {
        using var lines = LineReader.Open(header.Path);
        long previousRow = 0;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            string? fault = FaultOf(line, lines.Line, header);
            if (fault is null && lines.Line > header.SizeLine)
            {
                long row = new Fields(line, lines).Whole("a row");
                fault = row < previousRow ? $"row {row} follows row {previousRow}, but it needs row-major order" : null;
                previousRow = row;
            }

            if (fault is not null)
            {
                throw lines.Error(
                    $"SpikeNet reads this file, but Auryn would not: {fault}. 'wmat convert' rewrites it."
                );
            }
        }
    }

    /// <summary>The first entry whose target another rank owns, when neuron i lives on rank i mod ranks.</summary>
    public static InputException? FindForeignEntry(MatrixMarketHeader header, int rank, int ranks)
    {
        using var lines = LineReader.Open(header.Path);
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            if (lines.Line > header.SizeLine)
            {
                var fields = new Fields(line, lines);
                fields.Whole("a row");
                long column = fields.Whole("a column");
                long owner = (column - 1) % ranks;
                if (owner != rank)
                {
                    return lines.Error(
                        $"column {column} belongs to rank {owner} of {ranks}, not to rank {rank}, "
                            + "so Auryn would drop the synapse. 'wmat split' deals them out anew."
                    );
                }
            }
        }

        return null;
    }

    private static string? FaultOf(ReadOnlySpan<byte> line, long number, MatrixMarketHeader header)
    {
        if (number == 1)
        {
            return BeginsWithBanner(header.Path)
                ? null
                : $"it needs the first line to be exactly '{WmatHeader.Banner}', with no byte-order mark, CR or gzip";
        }

        if (line.Length > LongestLine)
        {
            return $"the line is longer than {LongestLine} bytes";
        }

        if (number < header.SizeLine)
        {
            return line is [(byte)'%', ..] ? null : "every line before the size line must begin with %";
        }

        return HasPlainNumbers(line, isSizeLine: number == header.SizeLine)
            ? null
            : "it needs two plain whole numbers and one more number on every line, and no blank lines or comments";
    }

    private static bool BeginsWithBanner(string path)
    {
        byte[] banner = Encoding.ASCII.GetBytes(WmatHeader.Banner + "\n");
        byte[] head = new byte[banner.Length];
        using FileStream file = File.OpenRead(path);
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head.SequenceEqual(banner);
    }

    private static bool HasPlainNumbers(ReadOnlySpan<byte> line, bool isSizeLine)
    {
        for (int index = 0; index < 2; index++)
        {
            line = line.TrimStart(" \t+"u8);
            int digits = line.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
            if (digits <= 0 || line[digits] is not ((byte)' ' or (byte)'\t'))
            {
                return false;
            }

            line = line[digits..];
        }

        // A count of 1000.0 is read as 1000, but one of 1e3 as 1.
        return !line.ContainsAnyExcept(NumberBytes) && !(isSizeLine && line.ContainsAny("eE"u8));
    }
}
