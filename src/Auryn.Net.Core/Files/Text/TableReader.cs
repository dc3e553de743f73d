using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>
/// Reads rows of numbers as scripts and spreadsheets save them: with blanks, commas or semicolons between them,
/// quotes, # comments and a header row. <paramref name="columns"/> holds the names that each column may have;
/// a header that names every column decides their order, and its other columns are ignored.
/// </summary>
internal sealed partial class TableReader(LineReader lines, params string[][] columns) : IDisposable
{
    private readonly SearchValues<byte> plain = SearchValues.Create("0123456789.eE+- \t"u8);
    private readonly SearchValues<byte> plainCsv = SearchValues.Create("0123456789.eE+-,"u8);
    private readonly byte[] blanked = new byte[128];
    private bool pastHeader;
    private int[]? order;
    private long unknownHeaderLine;
    private int headerWidth;

    public LineReader Lines => lines;

    /// <summary>The header's names for the columns, in lower case. Empty without a header.</summary>
    public string[] Header { get; private set; } = [];

    /// <summary>Whether a blank line came between this row and the one before.</summary>
    public bool FollowsBlankLine { get; private set; }

    [MethodImpl(AggressiveInlining)]
    public bool TryRead(out Fields row)
    {
        bool found = TryReadRow(out ReadOnlySpan<byte> line);
        row = new Fields(line, lines);
        return found;
    }

    public void Dispose() => lines.Dispose();

    // Such a cell begins with #, so it would pass for a comment and its row would be lost.
    [GeneratedRegex("""^[^#%]*(#(?:N/A|NV|DIV/0!|(?:VALUE|REF|NUM|NULL|WERT|BEZUG|ZAHL)!|NAME\?))(?:$|[,;\s"])""")]
    private static partial Regex SpreadsheetError();

    private static bool IsNumber(string cell) => Fields.IsNumber(Encoding.UTF8.GetBytes(cell));

    private static List<string> SplitOutsideQuotes(string text, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int at = 0, start = 0; at <= text.Length; at++)
        {
            if (
                at == text.Length
                || (!quoted && (separator == ' ' ? char.IsWhiteSpace(text[at]) : text[at] == separator))
            )
            {
                cells.Add(text[start..at].Trim().Trim('"').Trim());
                start = at + 1;
            }
            else
            {
                quoted ^= text[at] == '"';
            }
        }

        return cells;
    }

    private static (List<string> Cells, char Separator) Split(string text)
    {
        if (text.Contains(';'))
        {
            // Where semicolons separate, a comma can only be a decimal comma.
            return (SplitOutsideQuotes(text.Replace(',', '.'), ';'), ';');
        }

        // In "0,5 12" the comma is a decimal comma, which shows as a cell of two numbers.
        List<string> cells = SplitOutsideQuotes(text, ',');
        if (cells.Count > 1 && !cells.Any(cell => cell.Split(' ', '\t') is [var first, _, ..] && IsNumber(first)))
        {
            return (cells, ',');
        }

        return (
            [
                .. SplitOutsideQuotes(text, text.Contains('\t') && !text.Any(char.IsAsciiDigit) ? '\t' : ' ')
                    .Where(cell => cell.Length > 0),
            ],
            ' '
        );
    }

    [MethodImpl(AggressiveOptimization)]
    private bool TryReadRow(out ReadOnlySpan<byte> line)
    {
        FollowsBlankLine = false;
        while (lines.TryRead(out line))
        {
            bool ready = order is null && pastHeader && (!line.ContainsAnyExcept(plain) || TryBlankCommas(ref line));
            if (!ready && !TryTidy(ref line))
            {
                continue;
            }

            if (!new Fields(line, lines).AtEnd)
            {
                pastHeader = true;
                unknownHeaderLine = 0;
                return true;
            }

            FollowsBlankLine = true;
        }

        return unknownHeaderLine == 0
            ? false
            : throw new InputException(
                lines.Path,
                unknownHeaderLine,
                "found only words, but expected rows of numbers."
            );
    }

    /// <summary>The fast way for a CSV row that holds one plain number per column, and nothing else.</summary>
    private bool TryBlankCommas(ref ReadOnlySpan<byte> line)
    {
        if (
            line.Length > blanked.Length
            || line.ContainsAnyExcept(plainCsv)
            || line.Count((byte)',') != columns.Length - 1
            || line[0] == ','
            || line.IndexOf(",,"u8) >= 0
        )
        {
            return false;
        }

        line.Replace(blanked, (byte)',', (byte)' ');
        line = blanked.AsSpan(0, line.Length);
        return true;
    }

    /// <summary>Rewrites a row as numbers between blanks. Returns false for a comment or the header.</summary>
    private bool TryTidy(ref ReadOnlySpan<byte> line)
    {
        // Files that were joined end to end keep their byte-order marks.
        string text = LineReader.Decode(line).TrimStart('\uFEFF');
        if (SpreadsheetError().Match(text) is { Success: true } error)
        {
            throw lines.Error($"found the spreadsheet error '{error.Groups[1]}', but expected a number.");
        }

        if (
            text.TrimStart().TrimStart('"') is ['#' or '%', ..]
            || (!pastHeader && text.StartsWith("sep=", StringComparison.Ordinal))
        )
        {
            return false;
        }

        (List<string> cells, char separator) = Split(text.Split('#')[0]);
        while (cells is [.., ""])
        {
            cells.RemoveAt(cells.Count - 1);
        }

        if (!pastHeader && cells.Any(cell => cell is [var first, ..] && char.IsLetter(first)) && !cells.Any(IsNumber))
        {
            TakeHeader(cells);
            return false;
        }

        if (separator == ',' && columns.Length > 0 && cells.Count > (order is null ? columns.Length : headerWidth))
        {
            string layout = string.Join(',', columns.Select(names => names[0]));
            throw lines.Error(
                $"found {cells.Count} fields in {LineReader.Quote(line)}, but expected '{layout}'. "
                    + "Decimal commas cannot be read where commas separate the fields."
            );
        }

        if (order is not null && cells.Count > 0)
        {
            cells = [.. order.Select(index => cells.ElementAtOrDefault(index) ?? "")];
        }

        if (cells.SkipLast(1).Contains("") || cells.Any(cell => cell.Any(char.IsWhiteSpace)))
        {
            throw lines.Error($"found {LineReader.Quote(line)}, but expected one number in each field.");
        }

        line = Encoding.UTF8.GetBytes(string.Join(' ', cells));
        return true;
    }

    private void TakeHeader(List<string> cells)
    {
        Header = [.. cells.Select(cell => cell.ToLowerInvariant())];
        int[] places =
        [
            .. columns.Select(names =>
                Array.FindIndex(Header, cell => names.Contains(string.Concat(cell.TakeWhile(char.IsLetter))))
            ),
        ];
        bool known = places.Length > 0 && !places.Contains(-1);
        // Rows stay on the fast path when the header changes nothing.
        if (known && !places.SequenceEqual(Enumerable.Range(0, cells.Count)))
        {
            order = places;
            headerWidth = cells.Count;
            Header = [.. places.Select(place => Header[place])];
        }

        // One title may stand above the header.
        pastHeader = known || unknownHeaderLine > 0;
        unknownHeaderLine = places.Any(place => place >= 0) ? 0 : lines.Line;
    }
}
