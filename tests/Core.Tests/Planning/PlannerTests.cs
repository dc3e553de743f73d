namespace SpikeNet.Tests.Planning;

public sealed class PlannerTests
{
    [Fact]
    public void AShareBuiltAloneIsTheShareOfTheRealJobAndOfThePlan()
    {
        static RunSummary Build(Simulation simulation)
        {
            Declare(simulation, 3001, 0.05);
            simulation.Run(0);
            return simulation.Summarize();
        }

        RankLoad real = Jobs.Run(3, Build).Ranks[1];
        using var alone = new Simulation(new() { Communicator = Communicator.DryRun(1, 3) });
        RankLoad built = Assert.Single(Build(alone).Ranks);
        Assert.Equal((1, 1000, real.Synapses), (built.Rank, built.Neurons, built.Synapses));

        using var planned = new Simulation(new() { Communicator = Communicator.DryRun(0, 3) });
        SparseConnection connection = Declare(planned, 3001, 0.05);
        Assert.InRange((double)planned.Plan()[1].Synapses / real.Synapses, 0.99, 1.01);
        Assert.False(connection.Store.IsBuilt);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ANetworkThatCannotFitIsRefusedBeforeItAllocates(int ranks) => Jobs.Run(ranks, simulation =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Declare(simulation, 100_000_000, 0.01);
            Assert.Contains("does not fit in memory", Assert.Throws<InputException>(() => simulation.Run(1)).Message);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10_000_000);
            return 0;
        });

    [Fact]
    public void ALimitPerRankEndsAllRanksThoughOnlyOneExceedsIt()
    {
        InputException error = Assert.Throws<InputException>(() =>
            Jobs.Run(
                2,
                simulation =>
                {
                    simulation.AddNeurons("e", 50_000_000, new Tif(), new() { Placement = Placement.OnRank(1) });
                    return simulation.Run(1);
                },
                new() { MemoryLimit = 200_000_000 }
            )
        );
        Assert.Contains("rank 1 needs", error.Message);
    }

    [Theory]
    [InlineData(0.1, 0, 0.1)]
    [InlineData(0.001, 4, 5)]
    public void OnlyShortRowsNeedAnIndexOfColumnsToLearn(double sparseness, double leastBytes, double mostBytes)
    {
        RankPlan Plan(bool learning)
        {
            using var simulation = new Simulation();
            NeuronGroup e = simulation.AddNeurons("e", 30_000, new Tif());
            simulation
                .Connect(
                    "ee",
                    e,
                    e,
                    new()
                    {
                        Weight = 0.1,
                        Connectivity = Connectivity.Random(sparseness),
                        Rule = new Stdp { Eta = 0.01f, WMax = 1 },
                    }
                )
                .Learning = learning;
            return simulation.Plan()[0];
        }

        (RankPlan learns, RankPlan frozen) = (Plan(true), Plan(false));
        Assert.True(learns.MemoryBytes > frozen.MemoryBytes);
        Assert.InRange((double)(learns.MemoryBytes - frozen.MemoryBytes) / learns.Synapses, leastBytes, mostBytes);
    }

    private static SparseConnection Declare(Simulation simulation, int size, double sparseness)
    {
        NeuronGroup e = simulation.AddNeurons("e", size, new Tif());
        return simulation.Connect("ee", e, e, 0.1, sparseness);
    }
}
