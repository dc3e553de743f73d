namespace Auryn.Net;

/// <summary>Places a run from the measured costs of an earlier one.</summary>
public static class LoadBalancer
{
    // Smaller differences in speed are noise, and ranks with little or unlike work tell nothing about theirs.
    private const double NotableDifference = 1.2;
    private const double LeastWork = 0.4;
    private const double LargestDifferenceInMix = 0.1;

    /// <summary>
    /// A placement for every group. Interleaving each group over all ranks evens out any cost that belongs to
    /// neurons, so what is left to measure is how fast each rank works, and it gets shares in proportion.
    /// </summary>
    /// <param name="earlier">The loads of the earlier run.</param>
    /// <param name="ranks">The size of the new job. If it differs, its ranks are taken to be equally fast.</param>
    public static Placement Balance(IReadOnlyList<RankLoad> earlier, int ranks) =>
        // Equal shares are not round-robin, which would give one rank all the cost of every second neuron.
        Placement.Weighted(Shares(earlier, ranks) ?? [.. Enumerable.Repeat(1.0, ranks)]);

    /// <summary>Each rank's relative speed, or null if they are alike or the run cannot tell.</summary>
    internal static double[]? Shares(IReadOnlyList<RankLoad> earlier, int ranks)
    {
        if (earlier.Count != ranks || earlier.Any(rank => rank.FavoursGroups))
        {
            return null;
        }

        double perNeuron = earlier.Sum(rank => rank.UpdateSeconds) / Math.Max(1, earlier.Sum(rank => rank.Neurons));
        double perEvent = earlier.Sum(rank => rank.PropagateSeconds) / Math.Max(1, earlier.Sum(rank => rank.Events));
        double[] work = [.. earlier.Select(rank => (rank.Neurons * perNeuron) + (rank.Events * perEvent))];
        double[] eventShares = [.. earlier.Select((rank, at) => work[at] > 0 ? rank.Events * perEvent / work[at] : 0)];
        bool allHaveWork = work.Min() > LeastWork * work.Average();
        bool workIsUnlike = eventShares.Max() - eventShares.Min() > LargestDifferenceInMix;
        bool allWereTimed = earlier.All(rank => rank.ComputeSeconds > 0);
        if (!allHaveWork || workIsUnlike || !allWereTimed)
        {
            return null;
        }

        double[] speeds = [.. earlier.Select((rank, at) => work[at] / rank.ComputeSeconds)];
        return speeds.Max() > NotableDifference * speeds.Min() ? speeds : null;
    }
}
