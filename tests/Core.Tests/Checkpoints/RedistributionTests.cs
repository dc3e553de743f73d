namespace SpikeNet.Tests.Checkpoints;

/// <summary>Synapses that take many rounds to reach new ranks, with repeated pairs and several states.</summary>
public sealed class RedistributionTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(3, 2, false)]
    [InlineData(2, 5, false)]
    [InlineData(6, 6, true)]
    public void CheckpointsAndSetsGiveEverySynapseToItsOwner(int before, int after, bool allOnOneRank)
    {
        var drawn = Connectivity.FixedNumberPre(700);
        var saved = Job(before, Placement.Block, drawn, (simulation, connection) =>
        {
            simulation.Run(0);
            connection.ScaleWeights(0.5f);
            connection.Save("w.wmat");
            simulation.SaveCheckpoint(folder["checkpoint"]);
        });
        Placement placement = allOnOneRank ? Placement.OnRank(after - 1) : Placement.RoundRobin;

        var resumed = Job(after, placement, drawn, (simulation, _) => simulation.Resume(folder["checkpoint"]));
        var loaded = Job(after, placement, Connectivity.FromFile(folder["w.wmat"]), (simulation, _) =>
            simulation.Run(0)
        );

        Assert.Equal(2 * 700 * 400, saved.Length);
        Assert.True(saved.SequenceEqual(resumed));
        Assert.True(saved.SequenceEqual(loaded));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AStaleCopyOfTheWeightsOnOneNodeIsRefused(bool whole)
    {
        foreach (int node in (int[])[0, 1])
        {
            Job(2, Placement.Block, Connectivity.FixedNumberPre(1 + node), (_, connection) =>
                connection.Save($"node{node}/w.wmat", whole)
            );
        }

        var error = Assert.Throws<InputException>(() => Jobs.Run(2, simulation =>
            {
                string file = folder[$"node{simulation.Network.Ranks.Rank}/w.wmat"];
                Declare(simulation, Placement.Block, Connectivity.FromFile(file));
                return simulation.Run(0.001);
            }));
        Assert.Contains("the contents of w.wmat", error.Message);
    }

    private static SparseConnection Declare(Simulation simulation, Placement placement, Connectivity connectivity)
    {
        NeuronGroup e = simulation.AddNeurons("e", 400, new Tif(), new() { Placement = placement });
        var options = new ConnectionOptions
        {
            Connectivity = connectivity,
            Weight = Initializer.Uniform(0.1, 0.2),
            Rule = new Consolidation { Eta = 0.01f, WMax = 1 },
        };
        return simulation.Connect("ee", e, e, options);
    }

    /// <summary>The weights of all ranks, and then a further state.</summary>
    private (int Pre, int Post, float Value)[] Job(
        int ranks,
        Placement placement,
        Connectivity connectivity,
        Action<Simulation, SparseConnection> act
    )
    {
        (int, int, float)[] Run(Simulation simulation)
        {
            SparseConnection connection = Declare(simulation, placement, connectivity);
            act(simulation, connection);
            return [.. connection.AllSynapses(), .. connection.AllSynapses(state: 1)];
        }

        return Jobs.Run(ranks, Run, new() { OutputFolder = folder.Path });
    }
}
