namespace Auryn.Net;

/// <summary>Replays the spikes of a ras or spk file, each at its nearest step. Two in one step are both sent.</summary>
internal sealed class FileInputGroup(
    Network network,
    string name,
    int size,
    string file,
    bool loop,
    double? period,
    GroupOptions options
) : SpikingGroup(network, name, size, options)
{
    private readonly long? givenPeriod = period is null ? null : network.AtLeastOneStep(period.Value, nameof(period));
    private long[]? steps;
    private int[] locals = [];
    private long cycle;

    internal override string ModelName => "FileInput";

    internal override string Structure => $"{base.Structure}, from {Path.GetFileName(file)}{Repetition}";

    /// <summary>A program may give each rank the spikes under a name of its own.</summary>
    internal string StructureWithoutFile => base.Structure + Repetition;

    private string Repetition =>
        givenPeriod switch
        {
            { } every => $" every {every} steps",
            null when loop => " in a loop",
            null => "",
        };

    [MethodImpl(AggressiveOptimization)]
    public void Emit(long start, int count)
    {
        for (long step = start; step < start + count; step++)
        {
            int first = FirstFrom(step % cycle);
            Fired.Append(locals.AsSpan(first, FirstFrom((step % cycle) + 1) - first));
        }
    }

    internal override void Build()
    {
        if (steps is not null)
        {
            return;
        }

        Spike[] all = SpikeFile.ReadSorted(file, Network.Dt, Size, Network.Log);
        Network.Shared.AddFile(file);
        Spike[] own = [.. all.Where(spike => Own.Local(spike.Id) >= 0)];
        long length = all.Length == 0 ? 1 : all[^1].Step + 1;
        if (length > givenPeriod)
        {
            throw new InputException(
                file,
                0,
                FormattableString.Invariant(
                    $"the last spike, at {(length - 1) * Network.Dt:G9} s, is not before the end of the period."
                )
            );
        }

        steps = [.. own.Select(spike => spike.Step)];
        locals = [.. own.Select(spike => Own.Local(spike.Id))];
        cycle = givenPeriod ?? (loop ? length : long.MaxValue);
    }

    private protected override void Prepare(object model) =>
        throw new InputException("A FileInput group has no parameters.");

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
