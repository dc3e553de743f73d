namespace SpikeNet.Tests.Models;

/// <summary>Every bound is five standard errors.</summary>
public sealed class RandomInputTests : ModelTest
{
    private const int Neurons = 2048,
        Steps = 1024;

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-2)]
    [InlineData(0.3)]
    [InlineData(2)]
    [InlineData(17.5)]
    [InlineData(50)]
    public void APoissonStimulusDrawsIndependentPoissonCounts(double mean)
    {
        float[][] counts = Amounts(new PoissonInput { Rate = (float)(mean / Dt), Weight = 1 });
        AssertIndependent(counts, mean, variance: mean, fourthMoment: mean + (3 * mean * mean));
        int mode = (int)mean;
        AssertShare(
            counts,
            count => count == mode,
            Enumerable.Range(1, mode).Aggregate(Math.Exp(-mean), (chance, count) => chance * mean / count)
        );
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-2)]
    [InlineData(0.3)]
    [InlineData(1)]
    public void APoissonGroupFiresIndependently(double chance)
    {
        using var simulation = new Simulation();
        SpikeList list = simulation.Add(
            new SpikeList(simulation.AddNeurons("inputs", Neurons, new Poisson { Rate = (float)(chance / Dt) }))
        );
        simulation.Run(Steps * Dt);
        float[][] fired = [.. Enumerable.Range(0, Steps).Select(_ => new float[Neurons])];
        list.Spikes.ForEach(spike => fired[spike.Step][spike.Id]++);
        double variance = chance * (1 - chance);
        AssertIndependent(fired, chance, variance, fourthMoment: variance * (1 - (3 * variance)));
    }

    [Fact]
    public void RareEventsKeepTheirRate()
    {
        using var simulation = new Simulation();
        NeuronGroup inputs = simulation.AddNeurons("inputs", 10_000, new Poisson { Rate = 1 }),
            counters = Counters(simulation, 10_000);
        simulation.Stimulate(counters, new PoissonInput { Rate = 1, Weight = 1 });
        simulation.Run(2);
        AssertNear(20_000, inputs.SpikeCount, 5 * Math.Sqrt(20_000));
        AssertNear(20_000, counters.State.Gather("mem").Sum(), 5 * Math.Sqrt(20_000));
    }

    [Fact]
    public void APoissonGroupRefusesMoreThanOneSpikePerStep()
    {
        using var simulation = new Simulation();
        Assert.Contains(
            "10000 Hz",
            Assert
                .Throws<InputException>(() => simulation.AddNeurons("inputs", 1, new Poisson { Rate = 20e3f }))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void TwoStimuliOfOneGroupAreIndependent()
    {
        var input = new PoissonInput { Rate = 10e3f, Weight = 1 };
        AssertIndependent(Amounts(input, input), mean: 2, variance: 2, fourthMoment: 14);
    }

    [Fact]
    public void ANoiseStimulusIsWhiteAndNormal()
    {
        float[][] amounts = Amounts(new NoiseInput { Mean = 3, Sigma = MathF.Sqrt(0.5f) });
        AssertIndependent(amounts, mean: 3, variance: 1, fourthMoment: 3);
        AssertShare(amounts, amount => amount > 4, 0.158655);
        AssertShare(amounts, amount => amount < 0, 0.0013499);
    }

    [Fact]
    public void NoiseGivesAFreeMembraneItsMeanAndDeviation()
    {
        const int Size = 10_000;
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", Size, new CubaIF { Threshold = 1, TauMem = 10e-3f });
        simulation.Stimulate(cells, new NoiseInput { Mean = 5e-3f, Sigma = 2e-3f });
        simulation.Run(0.1);
        float[] mem = cells.State.Gather("mem");
        AssertNear(-55e-3, mem.Average(), 5 * 2e-3 / Math.Sqrt(Size));
        AssertNear(2e-3, Math.Sqrt(mem.Average(value => Math.Pow(value + 55e-3, 2))), 5 * 2e-3 / Math.Sqrt(2 * Size));
    }

    private static NeuronGroup Counters(Simulation simulation, int size) =>
        simulation.AddNeurons("counters", size, default(Counter));

    /// <summary>What the stimuli add, by step and neuron.</summary>
    private static float[][] Amounts(params IStimulusModel[] stimuli)
    {
        using var simulation = new Simulation();
        NeuronGroup counters = Counters(simulation, Neurons);
        Array.ForEach(stimuli, stimulus => simulation.Stimulate(counters, stimulus));
        return
        [
            .. Enumerable
                .Range(0, Steps)
                .Select(_ =>
                {
                    counters.State.Values.Write().Clear();
                    simulation.Run(Dt);
                    return counters.State.Values.Read(0, Neurons).ToArray();
                }),
        ];
    }

    private static void AssertShare(float[][] draws, Func<float, bool> test, double chance) =>
        AssertNear(
            chance,
            draws.Average(step => step.Count(test)) / Neurons,
            5 * Math.Sqrt(chance * (1 - chance) / (Neurons * Steps))
        );

    private static void AssertIndependent(float[][] draws, double mean, double variance, double fourthMoment)
    {
        const double Count = Neurons * Steps;
        double Covariance(int stepsApart, int neuronsApart)
        {
            double sum = 0;
            for (int step = 0; step < Steps; step++)
            {
                (float[] first, float[] second) = (draws[step], draws[(step + stepsApart) % Steps]);
                for (int neuron = 0; neuron < Neurons; neuron++)
                {
                    sum += (first[neuron] - mean) * (second[(neuron + neuronsApart) % Neurons] - mean);
                }
            }

            return sum / Count;
        }

        double[] byStep = [.. draws.Select(step => step.Sum(draw => draw - mean))];
        double[] byNeuron = [.. Enumerable.Range(0, Neurons).Select(neuron => draws.Sum(step => step[neuron] - mean))];
        AssertNear(0, byStep.Sum() / Count, 5 * Math.Sqrt(variance / Count));
        AssertNear(variance, Covariance(0, 0), 5 * Math.Sqrt((fourthMoment - (variance * variance)) / Count));

        // Where less than one coincidence is expected, the normal bound would forbid a single one.
        double coincidences = variance > 0 ? 2 / Count : 0;
        Assert.All(
            [(0, 1), (0, 2), (0, 16), (0, 1000), (1, 0), (2, 0), (128, 0), (1, 1)],
            ((int Steps, int Neurons) apart) =>
                AssertNear(0, Covariance(apart.Steps, apart.Neurons), (5 * variance / Math.Sqrt(Count)) + coincidences)
        );

        // A weak correlation of all pairs shows in the variance of their sum.
        foreach ((double[] sums, int terms) in new[] { (byStep, Neurons), (byNeuron, Steps) })
        {
            double spread = (2 * variance * variance) + ((fourthMoment - (3 * variance * variance)) / terms);
            AssertNear(variance, sums.Average(sum => sum * sum) / terms, 5 * Math.Sqrt(spread / sums.Length));
        }
    }

    /// <summary>Keeps whatever is added to it, and takes currents unscaled.</summary>
    private readonly struct Counter : INeuronModel
    {
        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "mem");
            layout.CurrentToVoltage = 1;
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T> => default;
    }
}
