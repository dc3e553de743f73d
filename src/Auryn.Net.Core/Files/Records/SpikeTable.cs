namespace Auryn.Net;

/// <summary>The spikes of a text file: Auryn's ras, NEST's gdf and dat, BMTK's CSV, or any other table.</summary>
internal sealed class SpikeTable : IDisposable
{
    private const double LatestTime = 1e9;

    private readonly TableReader table;
    private readonly SpikeFileOptions options;
    private readonly bool idFirst;
    private readonly bool hasPopulations;
    private readonly double unit;

    public SpikeTable(LineReader lines, SpikeFileOptions options)
    {
        this.options = options;
        // NEST 2 writes no header.
        idFirst = RankFiles.ExtensionOf(lines.Path) == ".gdf";
        table = idFirst
            ? new(lines, TableColumn.Id, TableColumn.Time, TableColumn.Population)
            : new(lines, TableColumn.Time, TableColumn.Id, TableColumn.Population);
        table.TakeAsText(TableColumn.Population);
        hasPopulations = table.Has(TableColumn.Population);
        double? stated = options.TimeUnit ?? StatedUnit();
        AssumesSeconds = stated is null;
        unit = stated ?? 1;
    }

    /// <summary>Whether neither the file nor the options state the unit of time.</summary>
    public bool AssumesSeconds { get; }

    /// <summary>Whether seconds are assumed under headings that NEST and BMTK use for milliseconds.</summary>
    public bool UnitIsDoubtful =>
        AssumesSeconds
        && (Says(TableColumn.Time, "timestamp", "timestamps") || Says(TableColumn.Id, "sender", "senders"));

    public bool IsBmtk => Says(TableColumn.Time, "timestamps") && Says(TableColumn.Id, "node");

    /// <summary>The populations of the rows read so far.</summary>
    public HashSet<string> Populations { get; } = [];

    /// <summary>Fills the batch, unless the file ends, and returns the count.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int Read(Span<TimedSpike> batch)
    {
        int count = 0;
        while (count < batch.Length && table.TryRead(out Fields row))
        {
            int id = idFirst ? row.Id("a neuron id") : 0;
            double time = TimeUnits.ToSeconds(row.Double("a time"), unit);
            id = idFirst ? id : row.Id("a neuron id");
            row.End(idFirst ? "id time" : "time id");
            if (time is not (>= 0 and <= LatestTime))
            {
                throw ImpossibleTime(time);
            }

            if (!hasPopulations || IsOfChosenPopulation())
            {
                batch[count++] = new(time, id);
            }
        }

        return count;
    }

    public void Dispose() => table.Dispose();

    private bool IsOfChosenPopulation()
    {
        string population = table.Text(TableColumn.Population);
        Populations.Add(population);
        return options.Population is null || Spelling.AreSame(population, options.Population);
    }

    private bool Says(TableColumn column, params string[] words) =>
        TableColumn.WordsOf(table.Header?.HeadingOf(column) ?? "").Any(words.Contains);

    private double? StatedUnit()
    {
        string? heading = table.Header?.HeadingOf(TableColumn.Time);
        if (Says(TableColumn.Time, "step", "steps"))
        {
            throw new InputException(
                table.Lines.Path,
                table.Header!.Line,
                $"the unit of time is ambiguous: the column '{heading}' counts steps. "
                    + $"Give a step's length in seconds as {options.TimeUnitKey}."
            );
        }

        return TimeUnits.InHeading(heading) ?? (IsBmtk || idFirst ? TimeUnits.Millisecond : null);
    }

    private InputException ImpossibleTime(double time) =>
        table.Lines.Error(
            FormattableString.Invariant(
                $"found {time}, but expected a time in seconds that is not negative and at most 1e9."
            )
        );
}
