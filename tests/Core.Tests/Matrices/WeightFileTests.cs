using Synapses = (int Pre, int Post, float Value)[];

namespace SpikeNet.Tests.Matrices;

/// <summary>Saving and loading through connections.</summary>
public sealed class WeightFileTests : MatrixTest
{
    /// <summary>Weights that span most exponents of a float.</summary>
    private static readonly ConnectionOptions Wide = new()
    {
        Weight = Initializer.LogNormal(-20, 20),
        Connectivity = Connectivity.FixedNumberPre(12),
    };

    private static readonly ConnectionOptions Consolidating = new()
    {
        Weight = Varied,
        Rule = new Consolidation { Eta = 1, WMax = 1 },
    };

    [Fact]
    public void EveryTypeSavesAndLoads()
    {
        foreach (MatrixType type in AllTypes)
        {
            Synapses saved = Save(
                3,
                new()
                {
                    Matrix = type,
                    Weight = type.IsGlobal() ? 0.1 : Varied,
                    Connectivity = Connectivity.FixedProbability(SparseTypes.Contains(type) ? 0.3 : 1),
                }
            );

            AssertSame(saved, Load(1, new() { Matrix = type }), type);
            AssertSame(saved, Load(3, new() { Matrix = type }), type);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void SetsOfThreeLoadOnOtherRanks(int ranks)
    {
        Assert.Equal(Save(3, Wide), Load(ranks, new()));
        Assert.Contains("% Connection name: w", File.ReadLines(Folder["w.2.wmat"]));

        string auryns = Repository.Reference("three-ranks/recurrent.wmat");
        Synapses loaded = Run(ranks, simulation =>
            Wire(simulation, 100, 100, new() { Connectivity = Connectivity.FromFile(auryns) }).AllSynapses()
        );
        Assert.Equal(471, loaded.Length);
        Assert.Equal(Load(auryns).Select(entry => (entry.Row, entry.Column, entry.Value)).Order(), loaded);
    }

    [Fact]
    public void ASaveOnFewerRanksReplacesTheWholeSet()
    {
        Save(4, Consolidating);

        Assert.Equal(Save(2, Wide), Load(3, new() { Matrix = MatrixType.ComplexMatrix }));
        Assert.Equal(["w.0.wmat", "w.1.wmat"], FileNames());
    }

    [Fact]
    public void AWholeFileIsTheSameFromAnyRanks()
    {
        Synapses saved = Save(1, Wide, whole: true);
        string alone = File.ReadAllText(Folder["w.wmat"]);
        Save(2, Wide);
        AssertRefused("Which is meant?", () => Load(1, new()));

        Save(3, Wide, whole: true);

        Assert.Equal(["w.wmat"], FileNames());
        Assert.Equal(alone, File.ReadAllText(Folder["w.wmat"]));
        Assert.Equal(saved, Load(2, new()));
    }

    [Theory]
    [InlineData(3, false, 3, "w.wmat")]
    [InlineData(3, false, 2, "w.*.wmat")]
    [InlineData(1, false, 2, "w.0.wmat")]
    [InlineData(3, true, 2, "w.wmat")]
    public void FurtherStatesTravelWithTheWeights(int savers, bool whole, int loaders, string file)
    {
        Synapses saved = Run(savers, simulation =>
        {
            SparseConnection connection = Built(simulation, Wide with { Matrix = MatrixType.ComplexMatrix });
            var matrix = (ComplexMatrix)connection.Matrix;
            matrix.StateCount = 3;
            matrix.GetStateVector(2).Saxpy(-3, matrix.GetStateVector(0));
            connection.Save("w.wmat", whole);
            return connection.AllSynapses(2);
        });

        Assert.Equal(saved, Load(loaders, new() { Matrix = MatrixType.ComplexMatrix }, file, state: 2));
    }

    [Fact]
    public void AStateThatStartsAtTheWeightIsSavedSoBeforeTheFirstRun() =>
        Assert.Equal(Save(2, Consolidating), Load(2, Consolidating, state: 2));

    [Fact]
    public void AStateOfOtherSynapsesIsRefused()
    {
        Save(1, Wide, whole: true);
        Folder.Write("w.state1.wmat", Banner + "40 50 1\n1 1 1\n");

        AssertRefused("from another save", () => Load(1, new() { Matrix = MatrixType.ComplexMatrix }));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void EachRankReadsOnlyItsOwnFileOfAMatchingSet(bool runsFirst)
    {
        // Only rank 2 of 3 runs, and the other files end in nonsense.
        Synapses saved = Save(3, Wide);
        File.AppendAllText(Folder["w.0.wmat"], "nonsense\n");
        File.AppendAllText(Folder["w.1.wmat"], "nonsense\n");
        using var simulation = new Simulation(new() { Communicator = Communicator.DryRun(2, 3) });
        SparseConnection connection = Wire(
            simulation,
            40,
            50,
            new() { Connectivity = Connectivity.FromFile(Folder["w.wmat"]) }
        );
        if (runsFirst)
        {
            connection.Build();
        }

        Assert.Equal(saved.Count(synapse => synapse.Post % 3 == 2), connection.GetStatistics().Count);
        Assert.Throws<InputException>(() => Load(2, new()));
    }

    [Fact]
    public void ASetFromAnotherPlacementIsReadWhole()
    {
        Synapses saved = Save(3, Consolidating);

        // With all neurons on rank 0, that rank's own file fits, and it must still read the others.
        foreach (Placement placement in (Placement[])[Placement.Block, Placement.OnRank(0)])
        {
            Assert.Equal(saved, Load(3, Consolidating, state: 2, placement: placement));
        }
    }

    [Fact]
    public void ARankWarnsAboutTheFileThatOnlyItReads()
    {
        Folder.Write("w.0.wmat", Banner + "% Locked range: 2\n40 50 1\n1 1 1\n");
        Folder.Write("w.1.wmat", Banner + "% Locked range: 2\n40 50 2\n1 2 1\n");

        Assert.Equal(2, Load(2, new()).Length);
        Assert.Single(Log, message => message.Contains("w.1.wmat"));
    }

    [Theory]
    [InlineData(MatrixType.Auto, 0)]
    [InlineData(MatrixType.Sparse, 1)]
    [InlineData(MatrixType.Dynamic, 2)]
    public void CallsOnOneRankAloneWaitForNoOther(MatrixType type, int loner)
    {
        Synapses saved = Save(3, new() { Connectivity = Connectivity.AllToAll });

        Synapses edited = Run(3, simulation =>
        {
            SparseConnection connection = Wire(
                simulation,
                40,
                50,
                new() { Matrix = type, Connectivity = Connectivity.FromFile(Folder["w.wmat"]) }
            );
            for (int run = 0; run < 2; run++)
            {
                if (connection.Target.Owns(loner))
                {
                    connection.Matrix[.., loner] *= 2;
                    connection.Matrix[0, loner + 1] = 7;
                    Assert.Equal(0, connection.Matrix[0, loner + 1]);
                    connection.ScaleWeights(3, post: loner..(loner + 2));
                    connection.ClipWeights(0, 30);
                    connection.Push();
                    connection.Pull();
                }

                simulation.Run(1e-3);
            }

            return connection.AllSynapses();
        });

        AssertSame(saved.Select(synapse => synapse with { Value = synapse.Post == loner ? 30 : 1 }), edited, type);
    }

    private IEnumerable<string?> FileNames() => Directory.GetFiles(Folder.Path).Select(Path.GetFileName).Order();

    private Synapses Save(int ranks, ConnectionOptions options, bool whole = false) => Run(ranks, simulation =>
        {
            SparseConnection connection = Wire(simulation, 40, 50, options);
            connection.Save("w.wmat", whole);
            Assert.NotEqual(0, connection.GetStatistics().Count);
            return connection.AllSynapses();
        });

    private Synapses Load(
        int ranks,
        ConnectionOptions options,
        string file = "w.wmat",
        int state = 0,
        Placement? placement = null
    ) =>
        Run(ranks, simulation =>
            Built(simulation, options with { Connectivity = Connectivity.FromFile(Folder[file]) }, placement)
                .AllSynapses(state)
        );
}
