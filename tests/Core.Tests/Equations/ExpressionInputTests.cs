namespace SpikeNet.Tests.Equations;

public sealed class ExpressionInputTests : IDisposable
{
    private readonly Simulation simulation = new();

    public void Dispose() => simulation.Dispose();

    [Fact]
    public void APoissonRateFollowsTheIdAndASeries()
    {
        EquationNeuron model = EquationNeuron.Poisson("(i % 2) * level(t)", background: 10);
        model.Series["level"] = new([0, 0.1], [50, 200]);
        SpikeList list = simulation.Add(new SpikeList(simulation.AddNeurons("inputs", 2000, model)));
        simulation.Run(0.2);

        foreach (
            (int parity, int half, int expected) in new[] { (0, 0, 1000), (0, 1, 1000), (1, 0, 6000), (1, 1, 21000) }
        )
        {
            int count = list.Spikes.Count(spike => spike.Id % 2 == parity && spike.Step / 1000 == half);
            Assert.Equal(expected, count, 4 * Math.Sqrt(expected));
        }
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(2)]
    [InlineData(11.9)]
    [InlineData(12.1)]
    [InlineData(400)]
    public void APoissonStimulusHasItsMeanAndVariance(double mean)
    {
        const int Size = 100_000;
        NeuronGroup cells = simulation.AddNeurons("cells", Size, new EquationNeuron("Sum") { Equations = "mem : 1" });
        simulation.Stimulate(cells, EquationInput.Poisson(FormattableString.Invariant($"{mean}/dt + t"), 1));
        simulation.Run(1e-4);
        float[] counts = cells.State.Gather("mem");

        Assert.Equal(mean, counts.Average(), 4 * Math.Sqrt(mean / Size));
        double variance = counts.Average(count => Math.Pow(count - mean, 2));
        Assert.Equal(mean, variance, 4 * Math.Sqrt((mean + (2 * mean * mean)) / Size));
    }

    [Fact]
    public void ACurrentMovesAnyLeakyVariableByItsAmplitude()
    {
        var model = new EquationNeuron("Leaky") { Equations = "dv/dt = -v*(1 + g)/(5*ms); g : 1" };
        NeuronGroup cells = simulation.AddNeurons("cells", 3, model);
        simulation.Stimulate(cells, new CurrentInput { Amplitude = 1 }, new() { Variable = "v" });
        simulation.Stimulate(
            cells,
            EquationInput.Current("i * (t > 10*ms)"),
            new() { Variable = "v", Neurons = [0, 2] }
        );
        simulation.Run(0.1);

        Assert.Equal([1, 1, 3], cells.State.Gather("v").Select(v => Math.Round(v, 4)));
    }

    [Fact]
    public void StateWeightsAndConnectivityFollowTheirIds()
    {
        NeuronGroup cells = simulation.AddNeurons("cells", 600, new Tif());
        cells.State.Set("mem", "e_rest + i/N * 6*mV");
        ConnectionOptions band = new()
        {
            Connectivity = Connectivity.Expression("0 < j - i <= 2"),
            Weight = "1/(j - i)",
        };
        ConnectionOptions fading = new() { Connectivity = Connectivity.Expression("i/600"), Weight = 1 };
        var synapses = simulation.Connect("band", cells, cells, band).AllSynapses();
        var drawn = simulation.Connect("fading", cells, cells, fading).AllSynapses();

        Assert.Equal(-0.057, cells.State["mem", 300], 1e-8);
        Assert.Equal(599 + 598, synapses.Length);
        Assert.Equal([(0, 1, 1f), (0, 2, 0.5f), (1, 2, 1f)], synapses.Take(3));
        Assert.Equal(299 * 300 / 2, drawn.Count(synapse => synapse.Pre < 300), 4 * Math.Sqrt(30_000));
    }

    [Fact]
    public void IdsAreExactBeyondWhatAFloatHolds() =>
        Assert.Equal(1, Initializer.Expression("j - i").Draw(0, (2_000_000_000UL << 32) | 2_000_000_001));
}
