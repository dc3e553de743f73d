using Auryn.Net;
using SpikeNet.Tools;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Pearson's correlation of the spike counts of each pair among some evenly spaced neurons. It keeps sums, no spike.
/// </summary>
internal sealed class PairCorrelations
{
    private const int MostNeurons = 200;
    private const double UsualBinSeconds = 2e-3;

    private readonly long firstStep;
    private readonly long stepsPerBin;
    private readonly long bins;
    private readonly int stride;
    private readonly long[] sums;
    private readonly long[][] products;
    private readonly List<int> inBin = [];
    private long currentBin;

    public PairCorrelations(long firstStep, long endStep, int neurons, double dt)
    {
        this.firstStep = firstStep;
        stepsPerBin = Math.Max(1, (long)Math.Round(UsualBinSeconds / dt));
        bins = (endStep - firstStep) / stepsPerBin;
        BinSeconds = stepsPerBin * dt;
        stride = Math.Max(1, neurons / MostNeurons);
        sums = new long[Math.Min(neurons, MostNeurons)];
        products = [.. sums.Select(_ => new long[sums.Length])];
    }

    public double BinSeconds { get; }

    public int Neurons => sums.Length;

    /// <summary>Takes the spikes of one step. Steps ascend, and those beyond the last whole bin are left out.</summary>
    public void Add(long step, ReadOnlySpan<TimedSpike> spikes)
    {
        long bin = (step - firstStep) / stepsPerBin;
        if (step < firstStep || bin >= bins)
        {
            return;
        }

        if (bin != currentBin)
        {
            inBin.Clear();
            currentBin = bin;
        }

        foreach (TimedSpike spike in spikes)
        {
            (int neuron, int rest) = Math.DivRem(spike.Id, stride);
            if (rest == 0 && neuron < sums.Length)
            {
                Count(neuron);
            }
        }
    }

    /// <summary>Of the pairs in which both counts vary.</summary>
    public Histogram Distribution() =>
        new(add =>
        {
            int[] varying = [.. Enumerable.Range(0, sums.Length).Where(neuron => Covariance(neuron, neuron) > 0)];
            foreach ((int place, int one) in varying.Index())
            {
                foreach (int other in varying[..place])
                {
                    add((float)(Covariance(one, other) / Math.Sqrt(Covariance(one, one) * Covariance(other, other))));
                }
            }
        });

    private void Count(int neuron)
    {
        foreach (int other in inBin)
        {
            products[neuron][other]++;
            products[other][neuron]++;
        }

        products[neuron][neuron]++;
        sums[neuron]++;
        inBin.Add(neuron);
    }

    /// <summary>Times the square of the number of bins.</summary>
    private double Covariance(int one, int other) =>
        ((double)bins * products[one][other]) - ((double)sums[one] * sums[other]);
}
