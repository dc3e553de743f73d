namespace SpikeNet.Cli.Report;

/// <summary>
/// Sorts neurons by the pattern that they prefer. A neuron belongs to a pattern's assembly if it fires most during that
/// pattern, at least twice as fast as during the others on average, and faster than the mean neuron during all.
/// </summary>
internal sealed class Assemblies
{
    private const double LeastContrast = 2;

    public Assemblies(RecordedSpikes spikes, Stretch[] shown)
    {
        Patterns = [.. shown.Select(stretch => stretch.Pattern).Distinct().Order()];
        double[][] rates = RatesOf(spikes, shown);
        double meanRate = rates.Average(ofPattern => ofPattern.Average());
        double[] topRates = new double[spikes.Neurons];
        Of = new int[spikes.Neurons];
        for (int neuron = 0; neuron < Of.Length; neuron++)
        {
            double[] own = [.. rates.Select(ofPattern => ofPattern[neuron])];
            double top = own.Max();
            double others = (own.Sum() - top) / (own.Length - 1);
            bool isMember = top > meanRate && top >= LeastContrast * others;
            Of[neuron] = isMember ? Array.IndexOf(own, top) : Patterns.Length;
            topRates[neuron] = top;
        }

        Sizes = [.. Enumerable.Range(0, Patterns.Length + 1).Select(assembly => Of.AsSpan().Count(assembly))];
        Places = new int[Of.Length];
        var sorted = Enumerable
            .Range(0, Of.Length)
            .OrderBy(neuron => Of[neuron])
            .ThenByDescending(neuron => topRates[neuron]);
        foreach ((int place, int neuron) in sorted.Index())
        {
            Places[neuron] = place;
        }
    }

    /// <summary>The pattern of each assembly. One more assembly, the last, holds the neurons that prefer none.</summary>
    public int[] Patterns { get; }

    /// <summary>Each neuron's assembly.</summary>
    public int[] Of { get; }

    public int[] Sizes { get; }

    /// <summary>Each neuron's place in the order of assembly and then falling rate.</summary>
    public int[] Places { get; }

    public bool AreEmpty => Sizes[^1] == Of.Length;

    /// <summary>Spikes per step, by pattern and neuron.</summary>
    private double[][] RatesOf(RecordedSpikes spikes, Stretch[] shown)
    {
        double[][] rates = [.. Patterns.Select(_ => new double[spikes.Neurons])];
        double[][] ofStretch = [.. shown.Select(stretch => rates[Array.IndexOf(Patterns, stretch.Pattern)])];
        spikes.ScanWithin(shown, (stretch, neuron) => ofStretch[stretch][neuron]++);
        return [.. rates.Zip(Patterns, (counts, pattern) =>
            {
                long steps = shown.Where(stretch => stretch.Pattern == pattern).Sum(stretch => stretch.Steps);
                return Array.ConvertAll(counts, count => count / steps);
            })];
    }
}
