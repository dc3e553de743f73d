namespace Auryn.Net;

/// <summary>Reads spikes from a text or spk file, or from a per-rank set of them.</summary>
internal static class SpikeFile
{
    /// <summary>The file itself, or the files of its set.</summary>
    public static string[] PathsOf(string path, ILogger log)
    {
        IReadOnlyList<(int Rank, string Path)> set = RankFiles.FindInput(path);
        if (set.Count > 0 && set[^1].Rank - set[0].Rank >= set.Count)
        {
            log.Warn(
                $"{path}: the set has files for only {set.Count} of the ranks from {set[0].Rank} to {set[^1].Rank}."
            );
        }

        return set.Count == 0 ? [path] : [.. set.Select(file => file.Path)];
    }

    /// <summary>
    /// All spikes, each at its nearest step, by step and then id. Ids beyond the group are skipped with a warning.
    /// </summary>
    public static Spike[] ReadSorted(string path, double dt, int groupSize, ILogger log, SpikeSurvey? survey = null)
    {
        survey ??= new(new());
        List<Spike> spikes = [];
        long skipped = 0;
        foreach (string file in PathsOf(path, log))
        {
            survey.Scan(new SpikeReader(file, survey.Options), batch =>
            {
                foreach ((double time, int id) in batch)
                {
                    if (id < groupSize)
                    {
                        spikes.Add(new((long)Math.Round(time / dt, MidpointRounding.AwayFromZero), id));
                    }
                    else
                    {
                        skipped++;
                    }
                }
            });
        }

        survey.Conclude(path, log);
        if (skipped > 0)
        {
            log.Warn(
                $"{path}: skipped {skipped} of the spikes, whose ids lie beyond the group's {groupSize} neurons. "
                    + $"Ids count from {survey.Options.FirstId}; 'first_id' changes that."
            );
        }
        else if (spikes.Count == 0)
        {
            log.Warn($"{path}: the file holds no spikes.");
        }

        spikes.Sort((a, b) => a.Step != b.Step ? a.Step.CompareTo(b.Step) : a.Id.CompareTo(b.Id));
        return [.. spikes];
    }
}
