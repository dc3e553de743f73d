namespace Auryn.Net;

/// <summary>
/// What this rank has done in the step loop. Times are <see cref="System.Diagnostics.Stopwatch"/> ticks.
/// </summary>
internal sealed class Workload
{
    public long Steps { get; set; }

    /// <summary>
    /// Spikes that reached a synapse. An engine that cannot count them on the way adds them afterwards.
    /// </summary>
    public long Events { get; set; }

    /// <summary>The most bytes that the engine has allocated on a device at once.</summary>
    public long PeakDeviceMemory { get; set; }

    public long RunTicks { get; set; }

    public long ComputeTicks { get; set; }

    public long ExchangeTicks { get; set; }

    /// <summary>
    /// Timing every phase of every step would slow a small network, so engines time samples to split the compute time.
    /// </summary>
    public long SampledUpdateTicks { get; set; }

    public long SampledPropagateTicks { get; set; }
}
