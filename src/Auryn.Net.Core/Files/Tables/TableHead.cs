namespace Auryn.Net;

/// <summary>What a table's first lines tell.</summary>
/// <param name="Header">The header, if there is one that decides the order of the columns.</param>
/// <param name="FirstLine">The first row of values, unless the table is empty.</param>
internal sealed record TableHead(TableHeader? Header, byte[]? FirstLine)
{
    /// <summary>Reads past comments, a title and the header.</summary>
    public static TableHead Read(LineReader lines, TableColumn[] columns)
    {
        TableHeader? header = null;
        TableHeader? commented = null;
        bool pastHeader = false;
        bool headerIsIndented = false;
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            string text = TableRow.TextOf(line, lines);
            if (TableRow.IsComment(text))
            {
                commented = TableHeader.InComment(text, lines.Line, columns) ?? commented;
                continue;
            }

            var row = TableRow.Of(text, header?.Row);
            if (row.Cells.Count == 0 || (!pastHeader && text.StartsWith("sep=", StringComparison.Ordinal)))
            {
                continue;
            }

            if (!pastHeader && row.IsWords)
            {
                // One title may stand above the header.
                bool followsTitle = header is { NamesNothing: true };
                header = new(row, lines.Line, columns);
                headerIsIndented = text[0] == '\t';
                pastHeader = header.IsCertain || followsTitle;
                continue;
            }

            if (header is null or { NamesNothing: true } && commented is not null)
            {
                // Any other comment may be prose that happens to hold the names.
                header = commented.IsPyNN || commented.Headings.Count == row.Cells.Count ? commented : null;
            }

            // pandas leaves a tab above its row numbers, and R puts them in quotes under no heading at all.
            if (
                header is not null
                && row.Cells.Count == header.Headings.Count + 1
                && (headerIsIndented || text[0] == '"')
            )
            {
                header = new(header.Row with { Cells = ["", .. header.Row.Cells] }, header.Line, columns);
            }

            return new(header?.Complete(row, lines.Path) == true ? header : null, line.ToArray());
        }

        return header is { NamesNothing: true }
            ? throw new InputException(lines.Path, header.Line, "found only words, but expected rows of numbers.")
            : new(header ?? commented, null);
    }
}
