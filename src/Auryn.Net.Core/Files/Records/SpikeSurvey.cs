namespace Auryn.Net;

/// <summary>One pass over spike files, which finds what shows only once all of them have been read.</summary>
internal sealed class SpikeSurvey(SpikeFileOptions options)
{
    private readonly SortedSet<string> populations = new(StringComparer.Ordinal);
    private long belowFirstId;
    private bool unitIsDoubtful;
    private bool isBmtk;

    public SpikeFileOptions Options => options;

    /// <summary>Whether some file's times were taken as seconds for want of a stated unit.</summary>
    public bool AssumesSeconds { get; private set; }

    /// <summary>Streams one file in file order, and closes it.</summary>
    public void Scan(SpikeReader reader, Action<ReadOnlySpan<TimedSpike>> batch)
    {
        reader.Drain(batch);
        belowFirstId += reader.BelowFirstId;
        if (reader.Sonata?.Population is { } population)
        {
            populations.Add(population);
        }

        if (reader.Table is { } table)
        {
            populations.UnionWith(table.Populations);
            AssumesSeconds |= table.AssumesSeconds;
            unitIsDoubtful |= table.UnitIsDoubtful;
            isBmtk |= table.IsBmtk;
        }
    }

    /// <summary>Refuses, or warns of, what the files leave open.</summary>
    public void Conclude(string path, ILogger log)
    {
        CheckPopulations(path, log);
        if (unitIsDoubtful)
        {
            log.Warn(
                $"{path}: the unit of time is ambiguous. The times are read as seconds, but NEST and BMTK write "
                    + $"milliseconds under such headings. Set {options.TimeUnitKey} to \"s\" or \"ms\"."
            );
        }

        if (belowFirstId > 0)
        {
            log.Warn(
                $"{path}: skipped {belowFirstId} of the spikes, whose ids lie below the first, {options.FirstId}."
            );
        }
    }

    private void CheckPopulations(string path, ILogger log)
    {
        if (options.Population is { } chosen)
        {
            if (!populations.Any(population => Spelling.AreSame(population, chosen)))
            {
                throw new InputException(path, 0, Check.UnknownText("population", chosen, populations));
            }
        }
        else if (populations.Count > 1)
        {
            string found =
                $"the file holds {populations.Count} populations ({string.Join(", ", populations.Take(30))})";
            string advice = $"Choose one with {options.PopulationKey}.";
            // BMTK counts ids within each population. Another table may count them over all.
            if (isBmtk)
            {
                throw new InputException(path, 0, $"{found}, whose ids overlap. {advice}");
            }

            log.Warn($"{path}: {found}, which are read as one. {advice}");
        }
    }
}
