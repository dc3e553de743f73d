namespace Auryn.Net;

/// <summary>
/// Streams the entries of one MatrixMarket file in file order, each followed by its mirror image if it has one.
/// A zero in an array file is no synapse; in a coordinate file it is a synapse of weight zero.
/// </summary>
internal sealed class MatrixMarketReader : IBatchReader<MatrixEntry>
{
    private readonly LineReader lines;
    private readonly MatrixMarketHeader header;
    private readonly ILogger log;
    private readonly bool acceptWrongCount;
    private readonly MatrixEntry[] batch = new MatrixEntry[512];
    private long held;
    private bool ended;
    private bool endsInsideEntry;
    private bool hasExponents;
    private int arrayRow;
    private int arrayColumn;

    public MatrixMarketReader(string path, ILogger log, bool acceptWrongCount)
    {
        lines = LineReader.Open(path);
        try
        {
            header = MatrixMarketHeader.Read(lines, acceptWrongCount);
        }
        catch
        {
            lines.Dispose();
            throw;
        }

        this.log = log;
        this.acceptWrongCount = acceptWrongCount;
        arrayRow = FirstArrayRow(0);
    }

    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<MatrixEntry> Read()
    {
        int count = 0;
        while (count < batch.Length - 1 && !ended)
        {
            if (!lines.TryRead(out ReadOnlySpan<byte> line))
            {
                ended = true;
                CheckCount();
                break;
            }

            var fields = new Fields(line, lines);
            if (fields.AtEnd || ((held == 0 || lines.LacksNewline) && IsCutOff(line)))
            {
                continue;
            }

            (int row, int column) = header.IsArray
                ? NextArrayPlace()
                : (
                    Index(fields.Whole("a row"), header.Rows, "row"),
                    Index(fields.Whole("a column"), header.Columns, "column")
                );
            float value = header.IsPattern ? 1 : fields.Single("a weight");
            fields.End(
                header.IsArray ? "weight"
                : header.IsPattern ? "row column"
                : "row column weight"
            );
            held++;
            if (header.IsArray && value == 0)
            {
                continue;
            }

            batch[count++] = new(row, column, value);
            if (header.Mirror != 0 && row != column)
            {
                batch[count++] = new(column, row, header.Mirror * value);
            }
            else if (header.Mirror < 0 && value != 0)
            {
                throw lines.Error("found an entry on the diagonal, but a skew-symmetric matrix has none.");
            }
        }

        return batch.AsSpan(0, count);
    }

    public void Dispose() => lines.Dispose();

    [MethodImpl(AggressiveInlining)]
    private int Index(long index, int size, string axis) =>
        (ulong)(index - 1) < (ulong)size ? (int)index - 1 : throw IndexError(index, size, axis);

    private InputException IndexError(long index, int size, string axis) =>
        lines.Error(
            index == 0
                ? $"found {axis} 0: the indices seem to be 0-based, but MatrixMarket counts from 1. "
                    + "Add 1 to every row and column."
                : FormattableString.Invariant(
                    $"{axis} {index} is out of range: expected 1 to {size}, as line {header.SizeLine} declares."
                )
        );

    private int FirstArrayRow(int column) =>
        header.Mirror switch
        {
            0 => 0,
            1 => column,
            _ => column + 1,
        };

    private (int Row, int Column) NextArrayPlace()
    {
        if (held == header.Declared)
        {
            throw lines.Error(
                $"found more than the {header.Declared} values of a {header.Rows} x {header.Columns} array."
            );
        }

        if (arrayRow == header.Rows)
        {
            arrayRow = FirstArrayRow(++arrayColumn);
        }

        return (arrayRow++, arrayColumn);
    }

    // A number that is cut short is still a number. Simulators give every weight an exponent, so there the cut shows.
    private bool IsCutOff(ReadOnlySpan<byte> line)
    {
        bool hasExponent = line.TrimEnd(" \t"u8) is [.., (byte)'e' or (byte)'E', (byte)'+' or (byte)'-', _, _];
        if (held == 0)
        {
            hasExponents = header.Save is not null || (header.LockedRange is not null && hasExponent);
        }

        endsInsideEntry = lines.LacksNewline && (held + 1 < header.Declared || (hasExponents && !hasExponent));
        return endsInsideEntry;
    }

    private void CheckCount()
    {
        long missing = header.Declared - held;
        if (missing == 0 && !endsInsideEntry)
        {
            return;
        }

        string unfinished = endsInsideEntry ? " and an unfinished line" : "";
        string mismatch = $"declares {header.Declared} entries, but the file holds {held}{unfinished}";
        bool countedHeaderLines = missing > 0 && missing <= header.SizeLine && !lines.LacksNewline && !header.IsArray;
        if (header.Save is null && (countedHeaderLines || acceptWrongCount))
        {
            string guess = countedHeaderLines ? " Its header lines were probably counted." : "";
            log.Warn($"{lines.Path}:{header.SizeLine}: the header {mismatch}.{guess}");
            return;
        }

        string state = missing < 0 ? "damaged" : "cut off (truncated) or damaged";
        string advice = header.Save is { } save
            ? $"If you edited it, correct the count or remove line {save.Line}."
            : "To take it as it is, use 'wmat convert --accept-wrong-count'.";
        throw lines.Error($"the file is {state}: line {header.SizeLine} {mismatch}. {advice}");
    }
}
