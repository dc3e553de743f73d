using SpikeNet.Examples;

namespace SpikeNet.Tests.Ranks;

public sealed class PlacementTests
{
    private static readonly Dictionary<string, Placement> Placements = new()
    {
        ["round-robin"] = Placement.RoundRobin,
        ["block"] = Placement.Block,
        ["one rank"] = Placement.OnRank(2),
        ["range"] = Placement.OnRanks(1, 2),
        ["weighted"] = Placement.Weighted(1, 0, 3),
        ["tiles"] = new Tiles(10, 2),
    };

    public static TheoryData<string> Names => [.. Placements.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void SpikesAndWeightsDoNotDependOnIt(string name)
    {
        static ((long, int)[] Spikes, (int, int, float)[] Weights) Run(int ranks, Placement placement) =>
            Jobs.Run(ranks, simulation =>
            {
                NeuronGroup e = simulation.AddNeurons("e", 100, new Tif(), new() { Placement = placement });
                simulation.Stimulate(e, new PoissonInput { Rate = 2000, Weight = 4e-4f });
                SparseConnection ee = simulation.Connect(
                    "ee",
                    e,
                    e,
                    new()
                    {
                        Weight = 0.1,
                        Rule = new Stdp { Eta = 0.01f, WMax = 1 },
                    }
                );
                SpikeList list = simulation.Add(new SpikeList(e));
                simulation.Run(0.1);
                return (list.Spikes.ToArray(), ee.AllSynapses());
            });
        (var alone, var placed) = (Run(1, Placement.RoundRobin), Run(3, Placements[name]));
        Assert.NotEmpty(alone.Spikes);
        Assert.Equal(alone.Spikes, placed.Spikes);
        Assert.Equal(alone.Weights, placed.Weights);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EachNeuronIsOnTheRankThatItNames(string name)
    {
        Placement placement = Placements[name];
        ThreadJob.Run(3, ranks =>
        {
            using var simulation = new Simulation(new() { Communicator = ranks });
            NeuronGroup group = simulation.AddNeurons("e", 200, new Tif(), new() { Placement = placement });
            int[] own = [.. Enumerable.Range(0, 200).Where(group.Owns)];
            Assert.Equal(Enumerable.Range(0, 200).Where(neuron => placement.RankOf(neuron, 200, 3) == ranks.Rank), own);
            Assert.Equal(own.Length, simulation.Plan()[ranks.Rank].Neurons);
        });
    }

    [Theory]
    [InlineData("round-robin", 40, 40, 40)]
    [InlineData("block", 40, 40, 40)]
    [InlineData("one rank", 0, 0, 120)]
    [InlineData("range", 0, 60, 60)]
    [InlineData("weighted", 30, 0, 90)]
    public void ManySmallGroupsSpreadAsOneLargeOneWould(string name, params int[] expected)
    {
        IReadOnlyList<RankLoad> loads = Jobs.Run(3, simulation =>
        {
            for (int group = 0; group < 120; group++)
            {
                simulation.AddNeurons($"g{group}", 1, new Tif(), new() { Placement = Placements[name] });
            }

            return simulation.Summarize().Ranks;
        });
        Assert.Equal(120, loads.Sum(load => load.Neurons));
        Assert.All(loads, load => Assert.InRange(load.Neurons - expected[load.Rank], -1, 1));
    }

    [Fact]
    public void EachOfManyUnequalRanksGetsItsShare()
    {
        double[] shares = [.. Enumerable.Range(0, 1000).Select(rank => rank == 500 ? 5000.0 : rank % 3)];
        int[] counts = Placement.Weighted(shares).Count(100 * (int)shares.Sum(), shares.Length, 0);
        Assert.All(shares.Zip(counts), rank =>
            Assert.Equal(100 * rank.First, rank.Second, tolerance: rank.First == 0 ? 0 : 8)
        );
    }

    [Theory]
    [InlineData("one rank", "names rank 2")]
    [InlineData("weighted", "3 shares")]
    public void APlacementForMoreRanksIsRefused(string name, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<InputException>(() =>
                    Jobs.Run(2, simulation =>
                        simulation.AddNeurons("e", 9, new Tif(), new() { Placement = Placements[name] })
                    )
                )
                .Message
        );
}
