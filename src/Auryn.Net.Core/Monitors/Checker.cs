using System.Text;

namespace Auryn.Net;

/// <summary>
/// Stops all ranks together when something is wrong: the run throws a <see cref="SpikeNetException"/> with the status
/// <see cref="ExitStatus.StoppedByChecker"/>. Recordings are complete up to there, and the simulation can still be
/// used.
/// </summary>
public abstract class Checker : NetworkMonitor
{
    /// <summary>Creates a checker.</summary>
    /// <param name="interval">The seconds between checks.</param>
    /// <param name="spikesOf">The group whose spikes go to <see cref="NetworkMonitor.OnSpikes"/>, if any.</param>
    protected Checker(double interval, SpikingGroup? spikesOf = null)
        : base(spikesOf, interval) { }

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
                byte[] own = Encoding.UTF8.GetBytes(fault ?? "");
                byte[][] reasons = Network.Ranks.Gather<byte>(Collective.Statistics, own);
                string reason = Encoding.UTF8.GetString(reasons[rank]);
                throw new SpikeNetException(
                    ExitStatus.StoppedByChecker,
                    FormattableString.Invariant($"At {time:G9} s, {reason}")
                );
            }
        }
    }

    private protected static string? OutOfBounds(
        double value,
        double min,
        double max,
        string quantity,
        NetworkPart part,
        string unit
    )
    {
        if (value >= min && value <= max)
        {
            return null;
        }

        FormattableString bound = $"above the maximum of {max:G7}";
        if (value < min)
        {
            bound = $"below the minimum of {min:G7}";
        }

        return FormattableString.Invariant($"the {quantity} of {part} is {value:G5}{unit}, {bound}{unit}.");
    }
}
