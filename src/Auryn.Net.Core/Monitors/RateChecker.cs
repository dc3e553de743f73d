namespace Auryn.Net;

/// <summary>Stops the run when a group's mean rate over one interval leaves its bounds.</summary>
/// <param name="source">The group.</param>
/// <param name="min">The lowest rate, in Hz.</param>
/// <param name="max">The highest rate, in Hz.</param>
/// <param name="interval">The seconds over which the rate is averaged.</param>
/// <param name="start">The time before which nothing is checked, while the network settles.</param>
public sealed class RateChecker(SpikingGroup source, double min, double max, double interval = 0.1, double start = 0)
    : Checker(interval, source)
{
    private readonly SpikingGroup group = source;
    private long spikes;
    private long steps;

    internal override bool NeedsIds => false;

    internal override void OnStep(long step, SpikeLog history)
    {
        if ((step * Dt) + (Dt / 2) > start)
        {
            spikes += history.CountOf(step);
            steps++;
        }
    }

    /// <inheritdoc/>
    protected override void Start() => Check.Ordered(min, max);

    /// <inheritdoc/>
    protected override string? FindFault(double time)
    {
        string? fault =
            steps < IntervalSteps
                ? null
                : OutOfBounds(Rate.Of(spikes, group.Size, steps, Dt), min, max, "rate", group, " Hz");
        spikes = 0;
        steps = 0;
        return fault;
    }
}
