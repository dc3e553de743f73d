using System.Buffers;
using System.Text;

namespace Auryn.Net;

/// <summary>
/// Reads rows as scripts and spreadsheets save them: with blanks, commas or semicolons between the cells, quotes,
/// # comments and a header. A row's numbers come in the order of the given columns, whatever the file's, and other
/// columns are ignored. Plain rows are read from their bytes; all others take the slow way through strings.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private const int LongestPlainRow = 256;
    private const int MostPlainCells = 16;

    private static readonly SearchValues<byte> Plain = SearchValues.Create("0123456789.eE+- \t"u8);
    private static readonly SearchValues<byte> PlainCsv = SearchValues.Create("0123456789.eE+-,"u8);

    private readonly TableColumn[] columns;
    private readonly byte[] rewritten = new byte[LongestPlainRow + MostPlainCells];
    private readonly int width;
    private byte[]? firstLine;
    private List<string> cells = [];
    private TableColumn[] textColumns = [];

    /// <summary>The places of the numbers in a row, or null if a row is those numbers and nothing else.</summary>
    private int[]? order;

    /// <summary>Takes over the lines, and reads up to the first row. Without columns, a row has any length.</summary>
    public TableReader(LineReader lines, params TableColumn[] columns)
    {
        Lines = lines;
        this.columns = columns;
        try
        {
            (Header, firstLine) = TableHead.Read(lines, columns);
            cells = firstLine is null ? [] : Split(TableRow.TextOf(firstLine, lines)).Cells;
        }
        catch
        {
            lines.Dispose();
            throw;
        }

        width = Header?.Headings.Count ?? columns.Count(Has);
        TakeAsText();
    }

    public LineReader Lines { get; }

    public TableHeader? Header { get; }

    /// <summary>Whether a blank line came between this row and the one before.</summary>
    public bool FollowsBlankLine { get; private set; }

    public bool Has(TableColumn column) => PlaceOf(column) >= 0;

    /// <summary>Leaves columns out of the rows' numbers, to be read with <see cref="Text"/>.</summary>
    public void TakeAsText(params TableColumn[] texts)
    {
        textColumns = [.. texts.Where(Has)];
        int[] places = [.. columns.Except(textColumns).Where(Has).Select(PlaceOf)];
        order = places.SequenceEqual(Enumerable.Range(0, width)) ? null : places;
    }

    /// <summary>A text column's cell in the current row. Before the first read, any cell of the first row.</summary>
    public string Text(TableColumn column) => cells.ElementAtOrDefault(PlaceOf(column)) ?? "";

    [MethodImpl(AggressiveInlining)]
    public bool TryRead(out Fields row)
    {
        bool found = TryReadRow(out ReadOnlySpan<byte> line);
        row = new Fields(line, Lines);
        return found;
    }

    public void Dispose() => Lines.Dispose();

    private int PlaceOf(TableColumn column) =>
        Header?.PlaceOf(column) ?? (column.IsExtra ? -1 : Array.IndexOf(columns, column));

    private TableRow Split(string text) => TableRow.Of(text, Header?.Row);

    [MethodImpl(AggressiveOptimization)]
    private bool TryReadRow(out ReadOnlySpan<byte> line)
    {
        FollowsBlankLine = false;
        if (firstLine is not null)
        {
            line = firstLine;
            firstLine = null;
            if (TryTidy(ref line))
            {
                return true;
            }
        }

        while (Lines.TryRead(out line))
        {
            bool isReady = order is null && !line.ContainsAnyExcept(Plain);
            if (isReady && new Fields(line, Lines).AtEnd)
            {
                FollowsBlankLine = true;
            }
            else if (isReady || TryPickPlain(ref line) || TryTidy(ref line))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The fast way for a row of plain numbers, one per column, with one comma or blank between two.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool TryPickPlain(ref ReadOnlySpan<byte> line)
    {
        bool isPlain = !line.ContainsAnyExcept(PlainCsv) || !line.ContainsAnyExcept(Plain);
        if (!isPlain || line.Length > LongestPlainRow || width > MostPlainCells || textColumns.Length > 0)
        {
            return false;
        }

        Span<int> starts = stackalloc int[MostPlainCells + 1];
        int count = 0;
        ReadOnlySpan<byte> row = line.TrimEnd(" \t"u8);
        for (int at = 0; at <= row.Length; at++)
        {
            if (at == row.Length || row[at] is (byte)',' or (byte)' ' or (byte)'\t')
            {
                if (count == width || at == starts[count])
                {
                    return false;
                }

                starts[++count] = at + 1;
            }
        }

        if (count != width)
        {
            return false;
        }

        int length = 0;
        for (int column = 0; column < (order?.Length ?? width); column++)
        {
            int place = order?[column] ?? column;
            ReadOnlySpan<byte> cell = row[starts[place]..(starts[place + 1] - 1)];
            cell.CopyTo(rewritten.AsSpan(length));
            length += cell.Length;
            rewritten[length++] = (byte)' ';
        }

        line = rewritten.AsSpan(0, length);
        return true;
    }

    /// <summary>Rewrites a row as numbers between blanks. Returns false for a line that holds no row.</summary>
    private bool TryTidy(ref ReadOnlySpan<byte> line)
    {
        string text = TableRow.TextOf(line, Lines);
        if (TableRow.IsComment(text))
        {
            return false;
        }

        TableRow row = Split(text);
        cells = row.Cells;
        FollowsBlankLine |= cells.Count == 0;
        // Files that were joined end to end repeat their header.
        if (cells.Count == 0 || (Header is not null && cells.SequenceEqual(Header.Row.Cells)))
        {
            return false;
        }

        RequireWidth(row, line);
        List<string> numbers = order is null
            ? cells
            : [.. order.Select(place => cells.ElementAtOrDefault(place) ?? "")];
        bool hasGap = numbers.SkipLast(1).Contains("") || textColumns.Any(column => Text(column).Length == 0);
        if (hasGap || numbers.Any(cell => cell.Any(char.IsWhiteSpace)))
        {
            string expected = textColumns.Length == 0 ? "one number" : "a name or one number";
            throw Lines.Error($"found {LineReader.Quote(line)}, but expected {expected} in each field.");
        }

        line = Encoding.UTF8.GetBytes(string.Join(' ', numbers));
        return true;
    }

    private void RequireWidth(TableRow row, ReadOnlySpan<byte> line)
    {
        // Elsewhere a surplus either shows as the numbers are read, or lies in columns that nobody reads.
        bool hidesSurplus = row.Separator == ',' || textColumns.Length > 0;
        if (!hidesSurplus || columns.Length == 0 || row.Cells.Count <= width)
        {
            return;
        }

        string layout = string.Join(',', Header?.Headings ?? columns.Where(Has).Select(column => column.Name));
        string advice =
            row.Separator == ','
                ? "Decimal commas cannot be read where commas separate the fields."
                : "Put a name that holds blanks in quotes.";
        throw Lines.Error(
            $"found {row.Cells.Count} fields in {LineReader.Quote(line)}, but expected '{layout}'. {advice}"
        );
    }
}
