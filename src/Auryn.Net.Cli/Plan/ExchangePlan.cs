using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>What a rank receives in each exchange of spikes, at an assumed rate.</summary>
internal sealed record ExchangePlan(double Rate, int Steps, double PerSecond, double Bytes)
{
    /// <summary>A purpose, a length and a heading.</summary>
    private const int WordsPerRank = 3;

    /// <summary>The all-gather between machines, which brings every spike as one word. Padding is left out.</summary>
    public static ExchangePlan Of(Network network, double rate)
    {
        int steps = StepLoop.WindowOf(network, null);
        int ranks = network.Ranks.Size;
        double spikes = network.Groups.Sum(group => (double)group.Size) * rate * steps * network.Dt;
        double headers = (double)ranks * WordsPerRank;
        return new(rate, steps, 1 / (steps * network.Dt), ranks == 1 ? 0 : sizeof(int) * (spikes + headers));
    }
}
