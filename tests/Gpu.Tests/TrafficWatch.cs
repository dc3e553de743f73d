namespace SpikeNet.Tests;

/// <summary>Notes a device's traffic after each window.</summary>
internal sealed class TrafficWatch(SpikingGroup group, Traffic traffic) : NetworkMonitor(group)
{
    public List<Traffic> Seen { get; } = [];

    internal override void AfterWindow(long start, int steps) => Seen.Add(traffic with { });
}
