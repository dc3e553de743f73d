using System.Globalization;

namespace SpikeNet.Tests.Examples;

/// <summary>Each example shows what its first line says. The bounds are meant to hold for any seed.</summary>
public sealed class ScienceTests : ExampleTest
{
    [Fact]
    public void CobaFiresIrregularlyAtAurynsRate()
    {
        Run("coba");
        Assert.InRange(MeanRate("e.rate", 0.2, 2), 14, 22);
        double[] variations =
        [
            .. Spikes()
                .GroupBy(spike => spike.Id, spike => spike.Time)
                .Where(train => train.Count() > 10)
                .Select(train => Variation([.. train.Skip(1).Zip(train, (later, earlier) => later - earlier)])),
        ];
        Assert.InRange(variations.Average(), 1, 2.5);
    }

    [Fact]
    public void HodgkinHuxleyNeuronsKeepEachOtherFiringAtBriansRate()
    {
        Run("hodgkin-huxley");
        Assert.InRange(MeanRate("e.rate", 0.2, 1), 28, 42);
    }

    [Fact]
    public void ANoisyNeuronAdaptsToAStepOfCurrent()
    {
        Run("adaptive-neuron");
        Assert.Equal(0, MeanRate("e.rate", 0, 0.19));
        Assert.InRange(MeanRate("e.rate", 0.7, 1), 10, 0.7 * MeanRate("e.rate", 0.21, 0.28));
        Assert.InRange(Spikes().GroupBy(spike => spike.Id).DistinctBy(trial => trial.Last().Time).Count(), 100, 200);
    }

    [Fact]
    public void BrunelsNeuronsFireAtAurynsRateAndTogether()
    {
        Run("brunel");
        Assert.InRange(MeanRate("e.rate", 0.1, 0.5), 38, 50);

        // 8,000 independent neurons at 40 Hz would give 1/sqrt(320) = 0.056 in bins of 1 ms.
        Assert.InRange(Variation([.. Series("e.rate").Where(row => row[0] > 0.1).Select(row => row[1])]), 0.2, 2);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(15)]
    public void InhibitoryPlasticityBringsTheNetworkToItsTargetRate(int target)
    {
        Run("inhibitory-plasticity", $"--set e.size=200 --set ie.eta=4e-4 --set ie.kappa={target} --duration 14");
        Assert.InRange(MeanRate("e.rate", 0, 0.1), 50, 200);
        Assert.InRange(MeanRate("e.rate", 10, 14), 0.9 * target, 1.1 * target);
    }

    [Fact]
    public void APulseVisitsTheLinksOfAChainInOrderOneDelayApart()
    {
        Run("synfire-chain");
        foreach (double kick in new[] { 0.05, 0.25, 0.45 })
        {
            double[][] volleys = Volleys(kick);
            Assert.All(volleys, volley => Assert.InRange(volley.Length, 48, 60));
            Assert.All(volleys.Skip(1).Zip(volleys, (later, earlier) => later.Average() - earlier.Average()), lag =>
                Assert.InRange(lag, 4.5e-3, 6.5e-3)
            );
        }
    }

    [Fact]
    public void WithoutChainmodeThePulseStaysInTheFirstLink()
    {
        Run("synfire-chain", edit: ("chainmode = true", "chainmode = false"));
        double[][] volleys = Volleys(0.05);
        Assert.InRange(volleys[0].Length, 48, 60);
        Assert.All(volleys[1..], volley => Assert.InRange(volley.Length, 0, 10));
    }

    [Theory]
    [InlineData("0.032", 20, 200)]
    [InlineData("0.002", 0, 3)]
    public void HalfOfAnAssemblyRecallsTheRestOnlyIfItIsStored(string strength, double lowest, double highest)
    {
        Run("assembly-recall", edit: ("strength = 0.032", $"strength = {strength}"));
        (double Time, int Id)[] spikes = Spikes();
        for (int assembly = 0; assembly < 4; assembly++)
        {
            // Assembly k is neurons 100k to 100k + 79. Its first half is cued for 0.2 s from 0.5k s, and 500 neurons
            // are recorded.
            int[] fired =
            [
                .. spikes
                    .Where(spike => spike.Time - (0.5 * assembly) is > 0.05 and <= 0.2)
                    .Select(spike => spike.Id - (100 * assembly)),
            ];
            Assert.InRange(fired.Count(id => id is >= 40 and < 80) / (40 * 0.15), lowest, highest);
            Assert.InRange(fired.Count(id => id is < 0 or >= 80) / (420 * 0.15), 0, 3);
        }
    }

    [Fact]
    public void ReloadedWeightsStartNearTheRateThatWasLearned()
    {
        foreach (string command in Spikenet("example save-and-reload").Succeeded().Output.TrimEnd().Split('\n')[1..])
        {
            Spikenet(command.Trim()["spikenet ".Length..]).Succeeded();
        }

        Assert.InRange(MeanRate("save-and-reload/cells.rate", 0, 0.5), 50, 200);
        Assert.InRange(MeanRate("save-and-reload/cells.rate", 7, 10), 9, 12);
        Assert.InRange(MeanRate("save-and-reload-again/cells.rate", 0, 2), 5, 15);
    }

    [Theory]
    [InlineData("0.5", 0.033, 0.05)]
    [InlineData("0.02", 0.0249, 0.0251)]
    public void ALateRewardStrengthensItsOwnCueIfTheTagLasts(string tau, double lowest, double highest)
    {
        Run("delayed-reward", $"--set learned.tau_tag={tau} --duration 20");
        double[] means = Series("learned.blocks")[^1];
        Assert.InRange(means[1], lowest, highest);
        Assert.InRange(means[2], 0.024, 0.027);
    }

    // Assemblies take many minutes to form.
    [Fact]
    public void TheOrchestratedStudyLearnsUntilItsProbe()
    {
        Run("orchestrated", "--duration 3", ("start = 1800", "start = 2"));
        foreach (string connection in new[] { "ee", "xe", "ie" })
        {
            double[][] rows = Series($"{connection}.stats");
            Assert.NotEqual(rows[1][1..], rows[2][1..]);
            Assert.Equal(rows[2][1..], rows[3][1..]);
        }
    }

    private static double Variation(double[] values) =>
        Math.Sqrt((values.Average(value => value * value) / Math.Pow(values.Average(), 2)) - 1);

    private void Run(string example, string options = "", (string Old, string New)? edit = null)
    {
        Spikenet($"example {example}").Succeeded();
        if (edit is var (old, replacement))
        {
            string model = File.ReadAllText(Folder[$"{example}.toml"]);
            Assert.Contains(old, model, StringComparison.Ordinal);
            Folder.Write($"{example}.toml", model.Replace(old, replacement, StringComparison.Ordinal));
        }

        CommandResult result = Spikenet($"run {example}.toml --out out {options}".Trim()).Succeeded();
        Assert.DoesNotContain("warning:", result.Errors, StringComparison.Ordinal);
    }

    private double[][] Series(string file) =>
        [
            .. File.ReadLines(Folder[$"out/{file}"])
                .Where(line => !line.StartsWith('#'))
                .Select(line =>
                    Array.ConvertAll(line.Split(' '), field => double.Parse(field, CultureInfo.InvariantCulture))
                ),
        ];

    private double MeanRate(string file, double after, double until) =>
        Series(file).Where(row => row[0] > after && row[0] <= until).Average(row => row[1]);

    private (double Time, int Id)[] Spikes() => [.. Series("e.0.ras").Select(row => (row[0], (int)row[1]))];

    /// <summary>
    /// For each link of 60 neurons, the most first spikes that fall within 5 ms, in the 0.1 s around a pulse.
    /// </summary>
    private double[][] Volleys(double kick)
    {
        (double Time, int Id)[] spikes = [.. Spikes().Where(spike => spike.Time - kick is > -0.01 and < 0.09)];
        return
        [
            .. Enumerable
                .Range(0, 10)
                .Select(link => spikes.Where(spike => spike.Id / 60 == link).ToArray())
                .Select(own =>
                    own.Select(first =>
                            own.Where(spike => spike.Time - first.Time is >= 0 and < 5e-3)
                                .DistinctBy(spike => spike.Id)
                                .Select(spike => spike.Time)
                                .ToArray()
                        )
                        .MaxBy(volley => volley.Length)
                    ?? []
                ),
        ];
    }
}
