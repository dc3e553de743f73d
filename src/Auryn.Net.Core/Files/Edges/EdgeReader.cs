using System.Globalization;

namespace Auryn.Net;

/// <summary>Streams the rows of an edge list in file order, each with its weight or its delay in seconds.</summary>
internal sealed class EdgeReader : IBatchReader<MatrixEntry>
{
    // Few axons are this slow, and few delays in milliseconds are smaller than this number.
    private const float DoubtfulSeconds = 0.1f;

    private readonly TableReader table;
    private readonly EdgeListOptions options;

    private readonly bool hasWeights;
    private readonly bool namesAreWords;
    private readonly bool assumesSeconds;
    private readonly double delayUnit;
    private readonly MatrixEntry[] batch = new MatrixEntry[512];
    private float longestDelay;

    public EdgeReader(string path, EdgeListOptions options)
    {
        this.options = options;

        table = OpenTable(path);
        hasWeights = table.Has(TableColumn.Weight);
        HasDelays = table.Has(TableColumn.Delay);
        double? stated = TimeUnits.InHeading(table.Header?.HeadingOf(TableColumn.Delay));
        stated ??= table.Header is { IsPyNN: true } ? TimeUnits.Millisecond : null;
        assumesSeconds = stated is null;
        delayUnit = stated ?? 1;
        string[] firstCells = [table.Text(TableColumn.Pre), table.Text(TableColumn.Post)];
        namesAreWords = firstCells.All(cell => cell.Length > 0 && !TableRow.IsNumber(cell));
        if (namesAreWords || firstCells.All(IsSerialNumber))
        {
            Names = [];
            table.TakeAsText(TableColumn.Pre, TableColumn.Post);
        }
    }

    public bool HasDelays { get; }

    /// <summary>The cells' names so far, each with its id, or null if the file has ids.</summary>
    public OrderedDictionary<string, int>? Names { get; }

    /// <summary>Says what has been assumed about the columns.</summary>
    public void Explain(ILogger log)
    {
        string path = table.Lines.Path;
        if (!hasWeights)
        {
            string note = $"note: {path}: there is no column of weights, so every weight is 1.";
            log.Note(note);
        }

        // Any column of words would pass for cells.
        foreach (TableColumn column in Names is null ? [] : (TableColumn[])[TableColumn.Pre, TableColumn.Post])
        {
            if (table.Header is { } header && header.IsGuessed(column))
            {
                log.Warn(
                    $"{path}: no column is named '{column.Name}', so '{header.HeadingOf(column)}' is taken for it."
                );
            }
        }

        if (assumesSeconds && longestDelay >= DoubtfulSeconds)
        {
            string longest = FormattableString.Invariant($"{longestDelay:G6}");
            log.Warn(
                $"{path}: the unit of time is ambiguous. The delays are read as seconds, and reach {longest} s. "
                    + "Head their column 'delay_ms' or 'delay_s'."
            );
        }
    }

    public static TableReader OpenTable(string path)
    {
        var lines = LineReader.Open(path);
        if (lines.SizeBound is null)
        {
            lines.Dispose();
            throw InputStream.PipeError(path);
        }

        return new(lines, TableColumn.Pre, TableColumn.Post, TableColumn.Weight, TableColumn.Delay);
    }

    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<MatrixEntry> Read()
    {
        int count = 0;
        while (count < batch.Length && table.TryRead(out Fields row))
        {
            int pre = Names is null ? row.Id("a presynaptic id") : IdOfName(TableColumn.Pre);
            int post = Names is null ? row.Id("a postsynaptic id") : IdOfName(TableColumn.Post);
            float weight = hasWeights ? row.Single("a weight") : 1;
            float delay = HasDelays ? Delay(row.Double("a delay")) : 0;
            row.End(HasDelays ? "pre,post,weight,delay" : "pre,post,weight");
            float value = options.GivesDelays ? delay : weight;
            batch[count++] = new(Index(pre, options.Rows), Index(post, options.Columns), value);
        }

        return batch.AsSpan(0, count);
    }

    public void Dispose() => table.Dispose();

    /// <summary>Connectomes name their cells by numbers that are far too large to be places in a matrix.</summary>
    private static bool IsSerialNumber(string cell) =>
        ulong.TryParse(cell, CultureInfo.InvariantCulture, out ulong number) && number > uint.MaxValue;

    private int IdOfName(TableColumn column)
    {
        string name = Spelling.Composed(table.Text(column));
        if (Names!.TryGetValue(name, out int id))
        {
            return id;
        }

        // Else a header that was taken for a row would have all ids numbered anew.
        if (namesAreWords && table.Header is null && TableRow.IsNumber(name))
        {
            throw table.Lines.Error(
                $"found the id {name}, but the first row has names. Add the header 'pre,post,weight'."
            );
        }

        return Names[name] = Names.Count + options.FirstId;
    }

    private float Delay(double written)
    {
        float seconds = (float)TimeUnits.ToSeconds(written, delayUnit);
        if (seconds < 0 || !float.IsFinite(seconds))
        {
            throw table.Lines.Error(FormattableString.Invariant($"found {written}, which cannot be a delay."));
        }

        longestDelay = Math.Max(longestDelay, seconds);
        return seconds;
    }

    private int Index(int id, int? size)
    {
        int first = options.FirstId;
        if (id < first)
        {
            throw table.Lines.Error("found id 0, so the ids are 0-based. Leave out --one-based.");
        }

        return id - first >= size
            ? throw table.Lines.Error($"id {id} is out of range: expected {first} to {size - 1 + first}.")
            : id - first;
    }
}
