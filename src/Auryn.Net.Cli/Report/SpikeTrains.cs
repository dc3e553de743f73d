using Auryn.Net;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>Keeps each neuron's spike count and the moments of its intervals, but no spike.</summary>
internal sealed class SpikeTrains(int neurons)
{
    public const int FewestSpikesForCv = 3;

    // These take 128 MB, and more would not change a histogram.
    private const int MostNeurons = 1 << 22;

    private readonly Train[] trains = new Train[Math.Min(neurons, MostNeurons)];

    /// <summary>Spikes must arrive in the order of their times.</summary>
    public void Add(ReadOnlySpan<TimedSpike> spikes)
    {
        foreach ((double time, int id) in spikes)
        {
            if (id < trains.Length)
            {
                trains[id].Add(time);
            }
        }
    }

    public Histogram Rates(double seconds) =>
        new(add => Array.ForEach(trains, train => add((float)(train.Spikes / seconds))), grain: 1 / seconds);

    /// <summary>
    /// Each neuron's coefficient of variation: the standard deviation of its intervals over their mean.
    /// </summary>
    public Histogram Cvs() =>
        new(add =>
        {
            foreach (Train train in trains.Where(train => train.HasCv))
            {
                double mean = (train.Last - train.First) / (train.Spikes - 1);
                double cv = Math.Sqrt(Math.Max(0, (train.SquaredIntervals / (train.Spikes - 1) / (mean * mean)) - 1));
                // Rounding errors would otherwise spread regular trains over the whole histogram.
                add((float)Math.Round(cv, 4));
            }
        });

    private record struct Train(long Spikes, double First, double Last, double SquaredIntervals)
    {
        public readonly bool HasCv => Spikes >= FewestSpikesForCv && Last > First;

        public void Add(double time)
        {
            if (Spikes == 0)
            {
                First = time;
                Last = time;
            }

            Spikes++;
            SquaredIntervals += (time - Last) * (time - Last);
            Last = time;
        }
    }
}
