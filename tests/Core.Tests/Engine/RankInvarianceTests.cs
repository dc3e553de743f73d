using CsCheck;

namespace SpikeNet.Tests;

public sealed class RankInvarianceTests
{
    public static TheoryData<int> Ranks => [2, 3, 5];

    [Theory]
    [MemberData(nameof(Ranks))]
    public void RandomNetworkOfOddSizesGivesTheSameSpikesAndWeights(int ranks)
    {
        Outcome alone = Run(1, 211, 53, delay: 8);
        Assert.InRange(alone.Spikes.Length, 1000, 100_000);
        AssertSame(alone, Run(ranks, 211, 53, delay: 8));
    }

    [Fact]
    public void AnySizesDelayAndExchangeIntervalGiveTheSameResult() =>
        Gen.Select(Gen.Int[1, 70], Gen.Int[1, 20], Gen.Int[1, 20], Gen.Int[2, 6], Gen.Int[1, 9])
            .Sample(
                (e, i, delay, ranks, exchangeEvery) =>
                    AssertSame(Run(1, e, i, delay), Run(ranks, e, i, delay, exchangeEvery)),
                seed: "0000000000001",
                iter: 12,
                threads: 1
            );

    [Fact]
    public void MoreRanksThanNeuronsLeaveSomeWithNoSynapses()
    {
        Outcome alone = Run(1, 2, 1, delay: 1);
        Assert.NotEmpty(alone.Spikes);
        AssertSame(alone, Run(7, 2, 1, delay: 1));
    }

    [Theory]
    [InlineData(1, 1e4f, 10_000 * 25)]
    [InlineData(3, 1e4f, 10_000 * 25)]
    [InlineData(3, 0f, 0)]
    public void EveryNeuronFiresAtEveryStepOrNoneEverDoes(int ranks, float rate, int spikes)
    {
        (List<(long Step, int Id)> seen, float[] received) = Jobs.Run(ranks, simulation =>
        {
            NeuronGroup source = simulation.AddNeurons("source", 10_000, new Poisson { Rate = rate }),
                sink = simulation.AddNeurons("sink", 5, new Tif());
            simulation.Connect(
                "count",
                source,
                sink,
                new()
                {
                    Connectivity = Connectivity.AllToAll,
                    Weight = 1,
                    TargetVariable = "bg_current",
                }
            );
            SpikeList list = simulation.Add(new SpikeList(source));
            simulation.Run(25e-4);
            return (list.Spikes, sink.State.Gather("bg_current"));
        });

        Assert.Equal(Enumerable.Range(0, spikes).Select(spike => ((long)spike / 10_000, spike % 10_000)), seen);
        Assert.All(received, count => Assert.Equal(spikes / 25 * (25 - 8), count));
    }

    [Fact]
    public void AnotherSeedGivesOtherSpikes() =>
        Assert.NotEqual(Run(1, 50, 10, 8).Spikes, Run(1, 50, 10, 8, seed: 2).Spikes);

    private static void AssertSame(Outcome expected, Outcome actual)
    {
        Assert.Equal(expected.Spikes, actual.Spikes);
        Assert.Equal(expected.Weights, actual.Weights);
    }

    private static Outcome Run(
        int ranks,
        int excitatory,
        int inhibitory,
        int delay,
        int? exchangeEvery = null,
        int seed = 1
    ) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                var axons = new GroupOptions { Delay = delay * 1e-4 };
                NeuronGroup drive = simulation.AddNeurons("drive", 97, new Poisson { Rate = 60 }, axons);
                NeuronGroup e = simulation.AddNeurons("e", excitatory, new Tif(), axons),
                    i = simulation.AddNeurons("i", inhibitory, new Tif());
                e.State.Set("mem", Initializer.Uniform(-60e-3, -50e-3));
                simulation.Connect("xe", drive, e, 0.1, 0.2);
                SparseConnection ee = simulation.Connect(
                    "ee",
                    e,
                    e,
                    new()
                    {
                        Weight = Initializer.Uniform(0, 0.1),
                        Connectivity = Connectivity.Random(0.15),
                        Rule = new Stdp { Eta = 1e-3f, WMax = 0.2f },
                    }
                );
                simulation.Connect("ei", e, i, 0.1, 0.2);
                simulation.Connect("ie", i, e, 0.3, 0.2, TransmitterType.Gaba);
                simulation.Stimulate(e, new PoissonInput { Rate = 2e3f, Weight = 0.2e-3f });
                SpikeList spikes = simulation.Add(new SpikeList(e));
                simulation.Run(0.3);
                return new Outcome([.. spikes.Spikes], ee.AllSynapses());
            },
            new() { ExchangeEvery = exchangeEvery, Seed = seed }
        );

    private sealed record Outcome((long, int)[] Spikes, (int, int, float)[] Weights);
}
