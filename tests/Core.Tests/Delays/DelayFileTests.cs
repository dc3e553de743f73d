namespace SpikeNet.Tests;

public sealed class DelayFileTests : IDisposable
{
    private const string Header = "%%MatrixMarket matrix coordinate real general\n2 2 2\n";

    private static readonly ConnectionOptions Drawn = new()
    {
        Connectivity = Connectivity.FixedNumberPre(30),
        Weight = Initializer.Uniform(0, 0.1),
        Delay = Initializer.Uniform(1e-4, 5e-3),
    };

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, false, 3)]
    [InlineData(3, false, 3)]
    [InlineData(3, false, 2)]
    [InlineData(2, true, 1)]
    public void DelaysAreSavedBesideTheWeightsAndLoadedWithThem(int savers, bool whole, int loaders)
    {
        DelayedSynapse[] saved = Build(savers, Drawn, connection => connection.Save("ee.wmat", whole));
        Assert.True(File.Exists(folder[whole ? "ee.delay.wmat" : "ee.delay.0.wmat"]));
        Assert.InRange(saved.DistinctBy(synapse => synapse.Steps).Count(), 45, 50);
        Assert.Equal(saved, Build(loaders, Loading("ee.wmat")));
    }

    [Fact]
    public void ASaveWithoutDelaysRemovesThoseOfAnEarlierOne()
    {
        Build(2, Drawn, connection => connection.Save("ee.wmat"));
        Build(1, Drawn with { Delay = null }, connection => connection.Save("ee.wmat"));
        Assert.Equal([folder["ee.0.wmat"]], Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData(MatrixType.Auto)]
    [InlineData(MatrixType.Dense)]
    public void OneDelaySurvivesSavingAndIsOneAgain(MatrixType type)
    {
        var one = new ConnectionOptions { Delay = 1.7e-3, Connectivity = Connectivity.Random(0.3) };
        DelayedSynapse[] saved = Build(1, one, connection => connection.Save("ee.wmat"));
        DelayedSynapse[] loaded = Build(2, Loading("ee.wmat") with { Matrix = type }, connection =>
        {
            Assert.Equal(new(17, 17), connection.Delays.Range);
            Assert.Null(connection.Store.Matrix.Delays);
        });
        Assert.Equal(saved, loaded);
    }

    [Fact]
    public void AnEdgeListGivesEachRepeatOfAPairItsOwnDelay()
    {
        folder.Write("edges.csv", "pre,post,weight,delay\n3,1,0.5,0.00245\n0,2,0.25,0.001\n3,1,0.75,0.0002\n");
        Assert.Equal([new(0, 2, 10, 0.25f), new(3, 1, 2, 0.75f), new(3, 1, 25, 0.5f)], Build(2, Loading("edges.csv")));
    }

    [Fact]
    public void ADeclaredDelayTakesThePlaceOfTheFiles()
    {
        Build(1, Drawn, connection => connection.Save("ee.wmat"));
        Assert.All(Build(1, Loading("ee.wmat") with { Delay = 2e-3 }), synapse => Assert.Equal(20, synapse.Steps));
    }

    [Fact]
    public void ACheckpointNeedsNoFileOfDelays()
    {
        DelayedSynapse[] saved = Build(1, Drawn, connection => connection.Save("ee.wmat", whole: true));
        using (var first = new Simulation())
        {
            Connect(first, Loading("ee.wmat"), 20);
            first.SaveCheckpoint(folder["checkpoint"]);
        }

        File.Delete(folder["ee.delay.wmat"]);
        using var second = new Simulation();
        SparseConnection connection = Connect(second, Loading("ee.wmat"), 20);
        second.Resume(folder["checkpoint"]);
        Assert.Equal(saved, DelayedNetwork.SynapsesOf(connection));
    }

    [Theory]
    [InlineData("1 1 0.001\n2 1 0.002\n", MatrixType.Auto, "ee.delay.wmat: its synapses differ")]
    [InlineData("1 1 0.001\n2 2 0\n", MatrixType.Auto, "ee.delay.wmat: The delay from 1 to 1 is 0 s")]
    [InlineData("1 1 0.001\n2 2 0.002\n", MatrixType.Dense, "Dense cannot hold delays that differ")]
    public void DelaysThatDoNotFitAreRefused(string entries, MatrixType type, string message)
    {
        folder.Write("ee.wmat", Header + "1 1 0.5\n2 2 0.5\n");
        folder.Write("ee.delay.wmat", Header + entries);
        using var simulation = new Simulation();
        Connect(simulation, Loading("ee.wmat") with { Matrix = type }, 2);
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => simulation.Run(0)).Message,
            StringComparison.Ordinal
        );
    }

    private static SparseConnection Connect(Simulation simulation, ConnectionOptions options, int size)
    {
        NeuronGroup cells = simulation.AddNeurons("cells", size, new Tif());
        return simulation.Connect("ee", cells, cells, options);
    }

    private ConnectionOptions Loading(string file) => new() { Connectivity = Connectivity.FromFile(folder[file]) };

    private DelayedSynapse[] Build(int ranks, ConnectionOptions options, Action<SparseConnection>? then = null) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                SparseConnection connection = Connect(simulation, options, 20);
                simulation.Run(0);
                then?.Invoke(connection);
                return DelayedNetwork.SynapsesOf(connection);
            },
            new() { OutputFolder = folder.Path }
        );
}
