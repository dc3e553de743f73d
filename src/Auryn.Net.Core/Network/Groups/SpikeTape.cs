namespace Auryn.Net;

/// <summary>The spikes of a file that one rank's share of a group replays.</summary>
internal sealed class SpikeTape(SpikingGroup group, string file, bool loop, double? period, SpikeFileOptions? format)
{
    private readonly SpikeSurvey survey = new((format ?? new()).Checked() with { FallbackPopulation = group.Name });
    private readonly long? givenPeriod = period is null
        ? null
        : group.Network.AtLeastOneStep(period.Value, nameof(period));
    private long[]? steps;
    private int[] locals = [];
    private long? firstStep;
    private long length;
    private long cycle;

    public string Description => $"from {Path.GetFileName(file)}{Reading}";

    /// <summary>How the file is read and repeated, in words.</summary>
    public string Reading => survey.Options.Description + Repetition;

    private string Repetition =>
        givenPeriod switch
        {
            { } every => $" every {every} steps",
            null when loop => " in a loop",
            null => "",
        };

    public bool EndsBefore(long step) => cycle == long.MaxValue && length <= step;

    /// <summary>The local indices of the neurons that fire in a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<int> At(long step)
    {
        int first = FirstFrom(step % cycle);
        return locals.AsSpan(first, FirstFrom((step % cycle) + 1) - first);
    }

    public void Load()
    {
        if (steps is not null)
        {
            return;
        }

        Network network = group.Network;
        Spike[] all = SpikeFile.ReadSorted(file, network.Dt, group.Size, network.Log, survey);
        network.Shared.AddFile(file);
        Spike[] own = [.. all.Where(spike => group.Own.Local(spike.Id) >= 0)];
        firstStep = all.Length == 0 ? null : all[0].Step;
        length = all.Length == 0 ? 1 : all[^1].Step + 1;
        if (length > givenPeriod)
        {
            throw new InputException(
                file,
                0,
                FormattableString.Invariant(
                    $"the last spike, at {(length - 1) * network.Dt:G9} s, is not before the end of the period."
                )
            );
        }

        steps = [.. own.Select(spike => spike.Step)];
        locals = [.. own.Select(spike => group.Own.Local(spike.Id))];
        cycle = givenPeriod ?? (loop ? length : long.MaxValue);
    }

    /// <summary>Warns if the file has spikes, but none between two steps.</summary>
    public void WarnIfOutside(long start, long end)
    {
        if (firstStep is not { } first || start >= end || (first < end && !EndsBefore(start)))
        {
            return;
        }

        string Time(long step) => FormattableString.Invariant($"{step * group.Network.Dt:G9} s");
        string cause =
            first < end
                ? $"the last is at {Time(length - 1)}, and the file takes effect at {Time(start)}. "
                    + "Its times count from time 0."
                : $"the first is at {Time(first)}, and the run ends at {Time(end)}.";
        bool doubtsUnit = survey.AssumesSeconds && first >= end;
        string advice = doubtsUnit
            ? " The file's unit of time is ambiguous: if it is milliseconds, set 'time_unit' to \"ms\"."
            : "";
        group.Warn(doubtsUnit ? "time_unit" : "file", $"no spike of {file} falls inside the run: {cause}{advice}");
    }

    [MethodImpl(AggressiveInlining)]
    private int FirstFrom(long step)
    {
        int low = 0;
        int high = steps!.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            if (steps[middle] < step)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}
