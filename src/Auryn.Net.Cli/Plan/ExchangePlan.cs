using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>What a rank receives in each exchange of spikes, at an assumed rate.</summary>
internal sealed record ExchangePlan(double Rate, int Steps, double PerSecond, double Bytes)
{
    /// <summary>
    /// Each rank receives every spike as 4 bytes, and from each rank a header and a count per group and step.
    /// </summary>
    public static ExchangePlan Of(Network network, double rate)
    {
        int steps = StepLoop.WindowOf(network, null);
        int ranks = network.Ranks.Size;
        double spikes = network.Groups.Sum(group => (double)group.Size) * rate * steps * network.Dt;
        double counts = ranks * (3.0 + (network.Groups.Count * steps));
        return new(rate, steps, 1 / (steps * network.Dt), ranks == 1 ? 0 : sizeof(int) * (spikes + counts));
    }
}
