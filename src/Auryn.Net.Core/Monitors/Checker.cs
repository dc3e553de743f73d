using System.Text;

namespace Auryn.Net;

/// <summary>
/// Stops all ranks together when something is wrong: the run throws a <see cref="SpikeNetException"/> with the status
/// <see cref="ExitStatus.StoppedByChecker"/>. Recordings are complete up to there, and the simulation can still be used.
/// </summary>
public abstract class Checker : NetworkMonitor
{
    /// <summary>Creates a checker.</summary>
    /// <param name="interval">The seconds between checks.</param>
    /// <param name="spikesOf">The group whose spikes go to <see cref="NetworkMonitor.OnSpikes"/>, if any.</param>
    protected Checker(double interval, SpikingGroup? spikesOf = null)
        : base(spikesOf, interval)
    {
    }

    /// <summary>The reason to stop, or null to go on. One rank's reason is enough.</summary>
    protected abstract string? FindFault(double time);

    /// <inheritdoc/>
    protected sealed override void Sample(double time)
    {
        string? fault = FindFault(time);
        Communicator.Messages ranks = Network.Ranks.Exchange(Collective.Statistics, [fault is null ? 0 : 1]);
        for (int rank = 0; rank < Network.Ranks.Size; rank++)
        {
            if (ranks[rank] is [1])
            {
                string reason = Encoding.UTF8.GetString(Network.Ranks.Gather<byte>(Collective.Statistics, Encoding.UTF8.GetBytes(fault ?? ""))[rank]);
                throw new SpikeNetException(ExitStatus.StoppedByChecker, FormattableString.Invariant($"At {time:G9} s, {reason}"));
            }
        }
    }

    private protected static string? OutOfBounds(double value, double min, double max, string quantity, NetworkPart part, string unit) => value >= min && value <= max
        ? null
        : FormattableString.Invariant($"the {quantity} of {part} is {value:G5}{unit}, {(value < min ? $"below the minimum of {min:G7}" : $"above the maximum of {max:G7}")}{unit}.");
}

/// <summary>Stops the run when a group's mean rate over one interval leaves its bounds.</summary>
/// <param name="source">The group.</param>
/// <param name="min">The lowest rate, in Hz.</param>
/// <param name="max">The highest rate, in Hz.</param>
/// <param name="interval">The seconds over which the rate is averaged.</param>
/// <param name="start">The time before which nothing is checked, while the network settles.</param>
public sealed class RateChecker(SpikingGroup source, double min, double max, double interval = 0.1, double start = 0) : Checker(interval, source)
{
    private readonly SpikingGroup group = source;
    private long spikes, steps;

    /// <inheritdoc/>
    protected override void Start() => Check.Ordered(min, max);

    /// <inheritdoc/>
    protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
    {
        if (time + (Dt / 2) > start)
        {
            (spikes, steps) = (spikes + ids.Length, steps + 1);
        }
    }

    /// <inheritdoc/>
    protected override string? FindFault(double time)
    {
        string? fault = steps < IntervalSteps ? null : OutOfBounds(Rate.Of(spikes, group.Size, steps, Dt), min, max, "rate", group, " Hz");
        (spikes, steps) = (0, 0);
        return fault;
    }
}

/// <summary>Stops the run when a connection's mean weight leaves its bounds.</summary>
/// <param name="connection">The connection.</param>
/// <param name="min">The lowest mean.</param>
/// <param name="max">The highest mean.</param>
/// <param name="interval">The seconds between checks, each of which reads every weight.</param>
public sealed class WeightChecker(SparseConnection connection, double min, double max, double interval = 1) : Checker(interval)
{
    internal override string Label => $"{base.Label} {connection.Name}";

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Check.Ordered(min, max);
    }

    /// <inheritdoc/>
    protected override string? FindFault(double time) =>
        connection.GetStatistics() is { Count: > 0 } weights ? OutOfBounds((float)weights.Mean, (float)min, (float)max, "mean weight", connection, "") : null;
}
