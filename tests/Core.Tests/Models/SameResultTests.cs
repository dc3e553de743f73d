namespace SpikeNet.Tests.Models;

public sealed class SameResultTests
{
    private static readonly Lazy<Outcome> Alone = new(() => Simulate(1, new()));

    [Theory]
    [InlineData(2, 256)]
    [InlineData(5, 128)]
    [InlineData(1, 512)]
    [InlineData(1, 256)]
    [InlineData(1, 128)]
    [InlineData(1, 32)]
    public void APlasticNoisyNetworkGivesTheSameBitsOnAnyRanksAndVectorWidth(int ranks, int vectorBits) =>
        AssertSame(Simulate(ranks, new() { Device = new CpuDevice(vectorBits) }));

    [Fact]
    public void ItDoesNotMatterWhereARunIsInterrupted() => AssertSame(Simulate(1, new(), runs: 20));

    [Fact]
    public void AnotherSeedGivesOtherSpikes() =>
        Assert.NotEqual(Alone.Value.Spikes, Simulate(1, new() { Seed = 2 }).Spikes);

    private static void AssertSame(Outcome outcome)
    {
        Assert.Equal(Alone.Value.Spikes, outcome.Spikes);
        Assert.Equal(Alone.Value.Bits, outcome.Bits);
    }

    private static Outcome Simulate(int ranks, SimulationOptions options, int runs = 1) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                NeuronGroup e = simulation.AddNeurons("e", 83, new Aif2()),
                    i = simulation.AddNeurons("i", 21, new AdEx(), new() { Delay = 1.3e-3 });
                NeuronGroup inputs = simulation.AddNeurons("inputs", 37, new Poisson { Rate = 30 });
                SparseConnection Connect(
                    SpikingGroup from,
                    NeuronGroup to,
                    ILearningRule rule,
                    TransmitterType transmitter = default
                ) =>
                    simulation.Connect(
                        from.Name + to.Name,
                        from,
                        to,
                        new()
                        {
                            Weight = Initializer.Uniform(0.05, 0.15),
                            Connectivity = Connectivity.Random(0.3),
                            Rule = rule,
                            Transmitter = transmitter,
                        }
                    );
                SparseConnection[] learning =
                [
                    Connect(
                        e,
                        e,
                        new Triplet
                        {
                            Eta = 1,
                            Kappa = 10,
                            TauHom = 1,
                            InitialRate = 10,
                            WMax = 0.3f,
                        }
                    ),
                    Connect(
                        e,
                        i,
                        new StdpWd
                        {
                            Lambda = 0.01f,
                            MuPlus = 0.4f,
                            MuMinus = 0.7f,
                            WMax = 0.3f,
                        }
                    ),
                    Connect(
                        i,
                        e,
                        new SymmetricStdp
                        {
                            Eta = 0.01f,
                            Kappa = 5,
                            WMax = 2,
                        },
                        TransmitterType.Gaba
                    ),
                    Connect(
                        inputs,
                        e,
                        new Consolidation
                        {
                            Eta = 0.01f,
                            TauWeight = 0.2f,
                            Interval = 0.013f,
                            WMax = 0.3f,
                        }
                    ),
                    Connect(i, i, new Stdp { Eta = 0.01f, WMax = 1 }, TransmitterType.Gaba),
                ];
                Connect(inputs, i, new Stp { UJump = 0.3f });
                simulation.Stimulate(e, new NoiseInput { Mean = 20e-3f, Sigma = 5e-3f });
                simulation.Stimulate(
                    i,
                    new PoissonInput { Rate = 20e3f, Weight = 0.01f },
                    new() { Variable = "g_ampa" }
                );
                SpikeList[] lists = [simulation.Add(new SpikeList(e)), simulation.Add(new SpikeList(i))];
                for (int run = 0; run < runs; run++)
                {
                    simulation.Run(0.254 / runs);
                }

                Assert.All(lists, list => Assert.InRange(list.Spikes.Count, 100, 5000));
                IEnumerable<float> weights = learning
                    .SelectMany(connection => connection.AllSynapses())
                    .Select(synapse => synapse.Value);
                return new Outcome(
                    [.. lists.SelectMany(list => list.Spikes)],
                    [.. weights.Concat(e.State.Gather("mem")).Select(BitConverter.SingleToInt32Bits)]
                );
            },
            options
        );

    private sealed record Outcome((long Step, int Id)[] Spikes, int[] Bits);
}
