using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

public sealed class DelayCaseTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("delay-edge-list")]
    [InlineData("delay-expressions")]
    [InlineData("delay-plastic")]
    public void ACaseGivesBriansOutputAndTheSameBytesOnThreeRanks(string name)
    {
        string beside = Path.Combine("..", "equations", name);
        void Run(int ranks) => ThreadJob.Run(ranks, communicator =>
            {
                var options = new SimulationOptions { Communicator = communicator, OutputFolder = folder[$"{ranks}"] };
                using DeclaredModel model = new ModelFile(ReferenceCases.Model(beside)).Declare(options);
                model.Run();
            });

        Run(1);
        Run(3);
        ReferenceCases.AssertMatchesAuryn(beside, folder["1"]);
        RunFolder.AssertSame(folder["1"], folder["3"]);
    }

    [Fact]
    public void DelaysOfRepeatedPairsSurviveMergingAndSplitting()
    {
        var drawn = new ConnectionOptions
        {
            Connectivity = Connectivity.FixedNumberPre(60),
            Weight = Initializer.Uniform(0, 0.1),
            Delay = Initializer.NormalClipped(2e-3, 1e-3, 1e-4, 5e-3),
        };
        DelayedSynapse[] saved = Build(2, drawn, connection => connection.Save("saved.wmat"));
        Assert.InRange(saved.DistinctBy(synapse => synapse.Steps).Count(), 35, 50);
        Command.Tool("wmat", "merge", folder["saved.wmat"], "-o", folder["merged.wmat"]).Succeeded();
        Command.Tool("wmat", "split", folder["merged.wmat"], "--ranks", "3", "-o", folder["split.wmat"]).Succeeded();
        Assert.Equal(saved, Build(1, new() { Connectivity = Connectivity.FromFile(folder["merged.wmat"]) }));
        Assert.Equal(saved, Build(3, new() { Connectivity = Connectivity.FromFile(folder["split.wmat"]) }));
    }

    private DelayedSynapse[] Build(int ranks, ConnectionOptions options, Action<SparseConnection>? then = null) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                NeuronGroup cells = simulation.AddNeurons("cells", 20, new Tif());
                SparseConnection connection = simulation.Connect("ee", cells, cells, options);
                simulation.Run(0);
                then?.Invoke(connection);
                return DelayedNetwork.SynapsesOf(connection);
            },
            new() { OutputFolder = folder.Path }
        );
}
