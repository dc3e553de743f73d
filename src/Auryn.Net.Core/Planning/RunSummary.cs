namespace Auryn.Net;

/// <summary>What one rank holds, and what it has spent its time on.</summary>
/// <param name="Rank">The rank.</param>
/// <param name="Neurons">Its neurons, of all groups.</param>
/// <param name="Synapses">The synapses onto them.</param>
/// <param name="Events">How often a spike has reached one of these.</param>
/// <param name="UpdateSeconds">The time for neurons and stimuli.</param>
/// <param name="PropagateSeconds">The time for synapses and learning.</param>
/// <param name="ExchangeSeconds">The time for exchanging spikes, most of which is waiting for other ranks.</param>
/// <param name="PeakMemoryBytes">The peak resident memory of its process, which ranks that are threads share.</param>
public readonly record struct RankLoad(
    int Rank,
    long Neurons,
    long Synapses,
    long Events,
    double UpdateSeconds,
    double PropagateSeconds,
    double ExchangeSeconds,
    long PeakMemoryBytes
)
{
    /// <summary>The most bytes that it has allocated on its GPU at once; 0 on the CPU engine.</summary>
    public long PeakDeviceMemoryBytes { get; init; }

    /// <summary>
    /// Whether it holds more of some groups than of others, so that its time tells of their costs and not of its speed.
    /// </summary>
    internal bool FavoursGroups { get; init; }

    internal double ComputeSeconds => UpdateSeconds + PropagateSeconds;
}

/// <summary>The costs of all that a simulation has run in this process.</summary>
public sealed class RunSummary
{
    private const double NotableSkew = 0.05;

    internal RunSummary(IReadOnlyList<RankLoad> ranks) => Ranks = ranks;

    /// <summary>Each rank's load.</summary>
    public IReadOnlyList<RankLoad> Ranks { get; }

    /// <summary>The simulated time, not counting any before a checkpoint.</summary>
    public double SimulatedSeconds { get; internal init; }

    /// <summary>The time that the slowest rank took to build or resume the network.</summary>
    public double BuildSeconds { get; internal init; }

    /// <summary>The time that the slowest rank spent in the step loop, monitors included.</summary>
    public double RunSeconds { get; internal init; }

    /// <summary>The busiest rank's compute time over the mean; 1 is perfect.</summary>
    public double Imbalance
    {
        get
        {
            double mean = Ranks.Average(rank => rank.ComputeSeconds);
            return mean > 0 ? Ranks.Max(rank => rank.ComputeSeconds) / mean : 1;
        }
    }

    /// <summary>Collective.</summary>
    internal static RunSummary Of(Network network, long buildTicks)
    {
        Workload work = network.Workload;
        static double Seconds(long ticks) => (double)ticks / System.Diagnostics.Stopwatch.Frequency;
        double compute = Seconds(work.ComputeTicks);
        double updateShare =
            (work.SampledUpdateTicks + 1.0) / (work.SampledUpdateTicks + work.SampledPropagateTicks + 1.0);
        long neurons = network.Groups.Sum(group => (long)group.Own.Count);
        double fraction = neurons / network.Groups.Sum(group => (double)group.Size);
        double skew = network.Groups.Sum(group => Math.Abs(group.Own.Count - (fraction * group.Size)));
        var own = new RankLoad(
            network.Ranks.Rank,
            neurons,
            network.Connections.Sum(connection => connection.Store.IsBuilt ? connection.Store.Matrix.SynapseCount : 0),
            work.Events,
            compute * updateShare,
            compute * (1 - updateShare),
            Seconds(work.ExchangeTicks),
            PeakMemory()
        )
        {
            PeakDeviceMemoryBytes = work.PeakDeviceMemory,
            FavoursGroups = skew > NotableSkew * neurons,
        };
        Share[][] gathered = network.Ranks.Gather<Share>(Collective.Statistics, [new(own, buildTicks, work.RunTicks)]);
        Share[] all = [.. gathered.SelectMany(rank => rank)];
        return new([.. all.Select(rank => rank.Load)])
        {
            SimulatedSeconds = Math.Round(work.Steps * network.Dt, 12),
            BuildSeconds = Seconds(all.Max(rank => rank.BuildTicks)),
            RunSeconds = Seconds(all.Max(rank => rank.RunTicks)),
        };
    }

    private static long PeakMemory()
    {
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        return process.PeakWorkingSet64;
    }

    private readonly record struct Share(RankLoad Load, long BuildTicks, long RunTicks);
}
