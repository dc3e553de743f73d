namespace Auryn.Net;

/// <summary>
/// Records the mean rate of a whole group, as <c>time rate</c> at the end of each interval. Rank 0 writes it.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The length of a bin, in seconds.</param>
public sealed class PopulationRateMonitor(SpikingGroup source, string file, double interval = 0.1)
    : NetworkMonitor(source, interval)
{
    private readonly SpikingGroup group = source;
    private long spikes;
    private long steps;

    internal override bool NeedsIds => false;

    internal override void OnStep(long step, SpikeLog history)
    {
        spikes += history.CountOf(step);
        steps++;
    }

    /// <inheritdoc/>
    protected override void Start() => Record(new("rate", file, false, group.Name), Network.Ranks.Rank == 0);

    /// <inheritdoc/>
    protected override void Sample(double time)
    {
        if (steps > 0)
        {
            Recordings[0].Write(time, Rate.Of(spikes, group.Size, steps, Dt));
        }

        spikes = 0;
        steps = 0;
    }
}
