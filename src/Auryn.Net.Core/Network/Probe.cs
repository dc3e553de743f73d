namespace Auryn.Net;

/// <summary>
/// One float that the engine copies at the end of every step whose number is a multiple of the interval.
/// </summary>
internal sealed class Probe(HostArray<float> array, long position, long interval)
{
    public HostArray<float> Array => array;

    public long Position => position;

    public long Interval => interval;

    /// <summary>The last window's samples, by step counted from its start.</summary>
    public float[] Samples { get; } = new float[StepLoop.LongestWindow];

    /// <summary>The first step, from a given one on, that is sampled.</summary>
    public static long FirstSample(long from, long interval) => (from + interval - 1) / interval * interval;
}
