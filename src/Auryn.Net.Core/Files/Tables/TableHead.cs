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
        while (lines.TryRead(out ReadOnlySpan<byte> line))
        {
            string text = TableRow.TextOf(line, lines);
            if (TableRow.IsComment(text))
            {
                commented = TableHeader.InComment(text, lines.Line, columns) ?? commented;
                continue;
            }

            var row = TableRow.Of(text, tabsSeparate: header?.Row.Separator == '\t');
            if (row.Cells.Count == 0 || (!pastHeader && text.StartsWith("sep=", StringComparison.Ordinal)))
            {
                continue;
            }

            if (!pastHeader && row.IsWords)
            {
                // One title may stand above the header.
                bool followsTitle = header is { NamesNothing: true };
                header = new(row, lines.Line, columns);
                pastHeader = header.IsCertain || followsTitle;
                continue;
            }

            if (header is null or { NamesNothing: true } && commented is not null)
            {
                // Any other comment may be prose that happens to hold the names.
                header = commented.IsPyNN || commented.Headings.Count == row.Cells.Count ? commented : null;
            }

            return new(header?.Complete(row, lines.Path) == true ? header : null, line.ToArray());
        }

        return header is { NamesNothing: true }
            ? throw new InputException(lines.Path, header.Line, "found only words, but expected rows of numbers.")
            : new(header ?? commented, null);
    }
}
