using Auryn.Net;

namespace SpikeNet.Examples;

/// <summary>
/// A monitor of your own: it records <c>time fraction</c>, the share of a group that fired in each interval.
/// </summary>
public sealed class ActiveFractionMonitor(SpikingGroup source, string file, double interval)
    : NetworkMonitor(source, interval)
{
    private readonly bool[] hasFired = new bool[source.Size];
    private Recording? recording;

    protected override void Start() => recording = Record(file);

    // Every rank sees the spikes of all ranks, so there is nothing to gather.
    protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
    {
        foreach (int id in ids)
        {
            hasFired[id] = true;
        }
    }

    protected override void Sample(double time)
    {
        recording!.Write(time, (float)hasFired.AsSpan().Count(true) / hasFired.Length);
        Array.Clear(hasFired);
    }
}
