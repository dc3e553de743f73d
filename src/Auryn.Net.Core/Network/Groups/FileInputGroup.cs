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

    internal override string Structure =>
        $"{base.Structure}, from {Path.GetFileName(file)}{(givenPeriod is { } every ? $" every {every} steps" : loop ? " in a loop" : "")}";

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

        Spike[] all = SpikeFile.ReadSorted(file, Network.Dt, Size, Network.Log),
            own = [.. all.Where(spike => Own.Local(spike.Id) >= 0)];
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

        (steps, locals) = ([.. own.Select(spike => spike.Step)], [.. own.Select(spike => Own.Local(spike.Id))]);
        cycle = givenPeriod ?? (loop ? length : long.MaxValue);
    }

    private protected override void Prepare(object model) =>
        throw new InputException("A FileInput group has no parameters.");

    [MethodImpl(AggressiveInlining)]
    private int FirstFrom(long step)
    {
        int low = 0;
        for (int high = steps!.Length; low < high; )
        {
            int middle = (low + high) >>> 1;
            (low, high) = steps[middle] < step ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
