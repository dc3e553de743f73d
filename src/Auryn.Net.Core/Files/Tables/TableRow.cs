using System.Text;
using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>A line cut into cells, as scripts and spreadsheets save them.</summary>
/// <param name="Cells">Without quotes, and without the empty ones at the end.</param>
/// <param name="Separator">A comma, a semicolon, a tab, or a space for any blanks.</param>
internal sealed partial record TableRow(List<string> Cells, char Separator)
{
    /// <summary>Whether this could be a title or a header.</summary>
    public bool IsWords => Cells.Any(cell => cell is [var first, ..] && char.IsLetter(first)) && !Cells.Any(IsNumber);

    public static bool IsNumber(string cell) => Fields.IsNumber(Encoding.UTF8.GetBytes(cell));

    public static bool IsComment(string text) => text.TrimStart().TrimStart('"') is ['#' or '%', ..];

    /// <summary>The line as text. Files that were joined end to end keep their byte-order marks.</summary>
    public static string TextOf(ReadOnlySpan<byte> line, LineReader source)
    {
        string text = LineReader.Decode(line).TrimStart('\uFEFF');
        return text.Contains('#') && SpreadsheetError().Match(text) is { Success: true } error
            ? throw source.Error($"found the spreadsheet error '{error.Groups[1]}', but expected a number.")
            : text;
    }

    /// <summary>Under a header of tabs, a cell may be empty or hold spaces.</summary>
    public static TableRow Of(string text, TableRow? header = null)
    {
        text = text.Split('#')[0];
        if (header is { Separator: '\t' } && text.Contains('\t'))
        {
            TableRow tabbed = new TableRow(SplitOutsideQuotes(text, '\t'), '\t').Trimmed();
            if (tabbed.Cells.Count == header.Cells.Count)
            {
                return tabbed;
            }
        }

        return Split(text).Trimmed();
    }

    private TableRow Trimmed()
    {
        while (Cells is [.., ""])
        {
            Cells.RemoveAt(Cells.Count - 1);
        }

        return this;
    }

    private static TableRow Split(string text)
    {
        if (text.Contains(';'))
        {
            // Where semicolons separate, a comma in a number can only be a decimal comma.
            return new(SplitOutsideQuotes(text, ';').ConvertAll(WithDecimalPoint), ';');
        }

        // In "0,5 12" the comma is a decimal comma, which shows as a cell of two numbers.
        List<string> cells = SplitOutsideQuotes(text, ',');
        if (cells.Count > 1 && !cells.Any(BeginsWithNumberAndBlank))
        {
            return new(cells, ',');
        }

        char blank = text.Contains('\t') && !text.Any(char.IsAsciiDigit) ? '\t' : ' ';
        return new(SplitOutsideQuotes(text, blank).FindAll(cell => cell.Length > 0), blank);
    }

    private static string WithDecimalPoint(string cell) =>
        cell.Contains(',') && IsNumber(cell) ? cell.Replace(',', '.') : cell;

    private static bool BeginsWithNumberAndBlank(string cell) =>
        cell.Split(' ', '\t') is [var first, _, ..] && IsNumber(first);

    private static List<string> SplitOutsideQuotes(string text, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        int start = 0;
        for (int at = 0; at < text.Length; at++)
        {
            quoted ^= text[at] == '"';
            bool separates = separator == ' ' ? char.IsWhiteSpace(text[at]) : text[at] == separator;
            if (separates && !quoted)
            {
                cells.Add(Unquoted(text[start..at]));
                start = at + 1;
            }
        }

        cells.Add(Unquoted(text[start..]));
        return cells;
    }

    private static string Unquoted(string cell) => cell.Trim().Trim('"').Trim();

    // Such a cell begins with #, so it would pass for a comment and its row would be lost.
    [GeneratedRegex("""^[^#%]*(#(?:N/A|NV|DIV/0!|(?:VALUE|REF|NUM|NULL|WERT|BEZUG|ZAHL)!|NAME\?))(?:$|[,;\s"])""")]
    private static partial Regex SpreadsheetError();
}
