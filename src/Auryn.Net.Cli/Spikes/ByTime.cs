using Auryn.Net;
using SpikeNet.Tools;

namespace SpikeNet.Cli;

/// <summary>Orders spikes by time and then id.</summary>
internal readonly struct ByTime : IRecordOrder<TimedSpike>
{
    // Whole numbers, so that a spike on the edge of a window does not depend on rounding.
    public static long Nanoseconds(double seconds) => (long)Math.Round(seconds * 1e9);

    public static long Group(TimedSpike record) => Nanoseconds(record.Time);

    public static int Place(TimedSpike record) => record.Id;
}
