using CsCheck;

namespace SpikeNet.Tests;

public sealed class DelayTests
{
    private const double Dt = DelayedNetwork.Dt;

    [Theory]
    [InlineData(MatrixType.Auto, false)]
    [InlineData(MatrixType.Auto, true)]
    [InlineData(MatrixType.ComplexMatrix, false)]
    [InlineData(MatrixType.SparseIndividualG, false)]
    [InlineData(MatrixType.SparseGlobalG, true)]
    public void SeveralDelaysActAsOneConnectionPerDelay(MatrixType matrix, bool sharesWeights)
    {
        var network = new DelayedNetwork { Matrix = matrix, SharesWeights = sharesWeights };
        DelayedNetwork apart = network with { TakenApart = network.Run(0).Synapses };
        network.Run(0.05).AssertSameAs(apart.Run(0.05));
    }

    [Theory]
    [InlineData(nameof(Stdp))]
    [InlineData(nameof(Triplet))]
    [InlineData(nameof(Stp))]
    [InlineData(nameof(Consolidation))]
    public void UnderARuleTooOnAnyRanksAndAcrossACheckpoint(string rule)
    {
        var network = new DelayedNetwork
        {
            Rule = rule switch
            {
                nameof(Stdp) => new Stdp { Eta = 1e-3f, WMax = 0.2f },
                nameof(Triplet) => new Triplet
                {
                    Eta = 1e-2f,
                    Kappa = 5,
                    TauHom = 10,
                    WMax = 0.2f,
                },
                nameof(Stp) => new Stp(),
                _ => new Consolidation { Eta = 1e-3f, WMax = 0.2f },
            },
        };
        Dictionary<string, DelayedSynapse[]> first = network.Run(0).Synapses;
        DelayedOutcome apart = (network with { TakenApart = first }).Run(0.04);
        Assert.Equal(rule == nameof(Stp), first["a_a"].SequenceEqual(apart.Synapses["a_a"]));
        network.Run(0.04).AssertSameAs(apart);
        AssertResumes(network, 2, 3);
    }

    [Fact]
    public void AnySizesDelaysRanksAndExchangeIntervalGiveTheSameResult() =>
        Gen.Select(Gen.Int[1, 90], Gen.Int[2, 70], Gen.Int[2, 5], Gen.Int[1, 3])
            .Sample(
                (cells, longest, ranks, every) =>
                {
                    var network = new DelayedNetwork { Cells = cells, LongestDelay = longest };
                    DelayedOutcome unjoined = (network with { Matrix = MatrixType.SimpleMatrix }).Run(0.03);
                    network.Run(0.03, ranks, new() { ExchangeEvery = every }).AssertSameAs(unjoined);
                },
                seed: "0000000000001",
                iter: 8,
                threads: 1
            );

    /// <summary>The second size needs wide columns; the third has pieces longer than 16 bits can count.</summary>
    [Theory]
    [InlineData(50, 40, 1)]
    [InlineData(70_000, 9, 1)]
    [InlineData(9_000, 2, 4)]
    public void ASpikeReachesEachTargetAfterThatSynapsesDelay(int targets, int longest, int connections)
    {
        using var folder = new TempFolder();
        using var simulation = new Simulation();
        SpikingGroup source = simulation.AddFileInput("source", 1, folder.Write("one.ras", "0 0\n"));
        NeuronGroup cells = simulation.AddNeurons("cells", targets, new Tif());
        SparseConnection[] all =
        [
            .. Enumerable
                .Range(0, connections)
                .Select(at =>
                    simulation.Connect(
                        $"c{at}",
                        source,
                        cells,
                        new()
                        {
                            Connectivity = Connectivity.FixedNumberPre(connections),
                            Weight = Initializer.Uniform(1, 1),
                            Delay = Initializer.Uniform(0.5 * Dt, (longest + 0.49) * Dt),
                            TargetVariable = "bg_current",
                        }
                    )
                ),
        ];
        DelayedSynapse[] synapses = [.. all.SelectMany(DelayedNetwork.SynapsesOf)];
        Assert.All(synapses, synapse => Assert.InRange(synapse.Steps, 1, longest));
        float[] expected = new float[targets];
        for (int step = 0; step <= longest; step++)
        {
            simulation.Run(Dt);
            foreach (DelayedSynapse synapse in synapses.Where(synapse => synapse.Steps == step))
            {
                expected[synapse.Post]++;
            }

            Assert.True(
                cells.State.Values.Read(cells.State.PositionOf("bg_current", 0), targets).SequenceEqual(expected)
            );
        }

        Assert.Equal(connections * connections * targets, simulation.Summarize().Ranks[0].Events);
    }

    [Fact]
    public void JoinedSynapsesCanBeReadAndEditedBetweenRuns()
    {
        static DelayedOutcome Run(MatrixType type)
        {
            using var simulation = new Simulation();
            new DelayedNetwork { Matrix = type }.Declare(simulation);
            simulation.Run(0.02);
            SparseConnection edited = simulation.Network.Connections.Single(connection => connection.Name == "a_b");
            Assert.Equal(type == MatrixType.Auto, edited.Store.Matrix is JoinedMatrix);
            Assert.True(edited.Source.SpikeCount > 0);
            edited.ScaleWeights(0.5f, post: 3..9);
            edited.SetWeights(Initializer.Normal(0.05, 0.01), pre: 10..20);
            SparseConnectionVector column = (SparseConnectionVector)edited.Matrix.GetColumn(4);
            DelayedSynapse first = DelayedNetwork.SynapsesOf(edited)[0];
            edited.Matrix[first.Pre, first.Post] = Enumerable.Range(0, edited.Source.Size).Sum(pre => column[pre]);
            edited.ScaleWeights((float)(0.06 / edited.GetStatistics().Mean));
            Assert.Empty(edited.FindTargetsWithoutInput());
            simulation.AddNeurons("later", 1, new Tif());
            simulation.Run(0.02);
            return DelayedNetwork.OutcomeOf(simulation);
        }

        Run(MatrixType.Auto).AssertSameAs(Run(MatrixType.SimpleMatrix));
    }

    [Fact]
    public void GroupsOfAnyModelKeepTheirStateAndMonitorsWhenLaterInputsAreJoined()
    {
        static void Run(MatrixType type, string folder)
        {
            using var simulation = new Simulation(new() { OutputFolder = folder });
            NeuronGroup drive = simulation.AddNeurons("drive", 30, new Poisson { Rate = 300 });
            NeuronGroup[] groups =
            [
                simulation.AddNeurons("a", 130, new Tif()),
                simulation.AddNeurons("b", 7, new AdEx()),
                simulation.AddNeurons("c", 40, new Tif()),
            ];
            foreach (NeuronGroup group in groups)
            {
                group.State.Set("mem", Initializer.Uniform(-70e-3, -55e-3));
                simulation.Add(new StateMonitor(group, 5, "mem", $"{group.Name}.state"));
            }

            var rule = new Stdp { Eta = 1e-3f, WMax = 0.2f };
            simulation.Connect("earlier", drive, groups[0], new() { Weight = 0.1, Rule = rule });
            simulation.Run(0.002);
            var options = new ConnectionOptions
            {
                Connectivity = Connectivity.FixedNumberPre(20),
                Weight = Initializer.Uniform(0, 0.05),
                Delay = Initializer.Uniform(Dt, 9 * Dt),
                Matrix = type,
            };
            ConnectionOptions[] kinds =
            [
                options,
                options with
                {
                    Transmitter = TransmitterType.Gaba,
                },
                options with
                {
                    Postsynaptic = new ExpConductance(),
                    Weight = Initializer.Uniform(0, 1e-10),
                },
            ];
            foreach ((int kind, ConnectionOptions input) in kinds.Index())
            {
                Array.ForEach(groups, group => simulation.Connect($"{group.Name}{kind}", drive, group, input));
            }

            simulation.Run(0.03);
            Assert.All(simulation.Network.Connections.Skip(1), connection =>
                Assert.Equal(type == MatrixType.Auto, connection.Store.Matrix is JoinedMatrix)
            );
        }

        using var folder = new TempFolder();
        Run(MatrixType.SimpleMatrix, folder["apart"]);
        Run(MatrixType.Auto, folder["joined"]);
        RunFolder.AssertSame(folder["apart"], folder["joined"]);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    public void ACheckpointKeepsTheDelaysAndTheSpikesInFlight(int ranksBefore, int ranksAfter) =>
        AssertResumes(new(), ranksBefore, ranksAfter);

    [Fact]
    public void OneDelayTakesThePlaceOfTheSourcesAndKeepsTheFastestStorage()
    {
        static float[] Run(GroupOptions axons, ConnectionOptions options)
        {
            using var simulation = new Simulation();
            NeuronGroup drive = simulation.AddNeurons("drive", 40, new Poisson { Rate = 200 }, axons);
            NeuronGroup cells = simulation.AddNeurons("cells", 256, new Tif());
            options = options with { Weight = 0.1, Connectivity = Connectivity.Random(0.5) };
            SparseConnection connection = simulation.Connect("input", drive, cells, options);
            simulation.Run(0.02);
            Assert.IsType<BitmaskMatrix>(connection.Store.Matrix);
            Assert.Equal(3, StepLoop.WindowOf(simulation.Network, null));
            return cells.State.Gather("mem");
        }

        Assert.Equal(Run(new() { Delay = 3e-4 }, new()), Run(new(), new() { Delay = 2.5e-4, ExtraDelay = 1e-3 }));
    }

    [Theory]
    [InlineData("3 * dt", 3, 0)]
    [InlineData("(2 + i + j) * dt", 2, 1)]
    [InlineData("0.25*ms + (i + j) * 0.2*ms", 3, 2)]
    public void AnExpressionGivesEachSynapseItsDelay(string delay, int least, int stepsPerId)
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 30, new Tif());
        var options = new ConnectionOptions { Delay = delay, Connectivity = Connectivity.FixedNumberPre(9) };
        SparseConnection connection = simulation.Connect("ee", cells, cells, options);
        simulation.Run(0);
        DelayedSynapse[] synapses = DelayedNetwork.SynapsesOf(connection);
        Assert.Equal(270, synapses.Length);
        Assert.All(synapses, synapse =>
            Assert.Equal(least + (stepsPerId * (synapse.Pre + synapse.Post)), synapse.Steps)
        );
    }

    [Theory]
    [InlineData(0.4e-4, 0.45e-4, MatrixType.Auto, "at least one step")]
    [InlineData(-1e-3, 1e-3, MatrixType.Auto, "at least one step")]
    [InlineData(1, 15, MatrixType.Auto, "Is it in seconds?")]
    [InlineData(1e-3, 2e-3, MatrixType.Dense, "Dense cannot hold delays that differ")]
    [InlineData(1e-3, 2e-3, MatrixType.Dynamic, "Dynamic cannot hold delays that differ")]
    public void ImpossibleDelaysAreRefused(double min, double max, MatrixType matrix, string message)
    {
        using var simulation = new Simulation();
        NeuronGroup cells = simulation.AddNeurons("cells", 50, new Tif());
        var options = new ConnectionOptions { Delay = Initializer.Uniform(min, max), Matrix = matrix };
        InputException error = Assert.Throws<InputException>(() =>
        {
            simulation.Connect("ee", cells, cells, options);
            simulation.Run(0);
        });
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void NormalsThatAreDrawnTogetherHaveTheBitsOfSingleDraws() =>
        Gen.Select(Gen.ULong, Gen.Int[0, 1 << 30], Gen.Int[0, 900].Array[0, 1500], Gen.Double[0, 3], Gen.Bool)
            .Sample(
                (key, pre, posts, sd, clipped) =>
                {
                    Initializer normal = clipped ? Initializer.NormalClipped(1, sd, 0.5, 2) : Initializer.Normal(1, sd);
                    Array.Sort(posts);
                    float[] together = new float[posts.Length];
                    normal.DrawRow(key, pre, posts, together);
                    ulong Repeats(int at) => (ulong)(at - Array.IndexOf(posts, posts[at]));
                    float Alone(int post, int at) => normal.Draw(key + Repeats(at), ((ulong)pre << 32) | (uint)post);
                    Assert.Equal(posts.Select(Alone), together);
                },
                seed: "0000000000001",
                iter: 100,
                threads: 1
            );

    private static void AssertResumes(DelayedNetwork network, int ranksBefore, int ranksAfter)
    {
        using var folder = new TempFolder();
        Jobs.Run(ranksBefore, simulation =>
        {
            network.Declare(simulation);
            simulation.Run(0.0217);
            simulation.SaveCheckpoint(folder.Path);
            return 0;
        });
        DelayedOutcome resumed = Jobs.Run(ranksAfter, simulation =>
        {
            network.Declare(simulation);
            simulation.Resume(folder.Path);
            simulation.RunUntil(0.04);
            return DelayedNetwork.OutcomeOf(simulation);
        });
        resumed.AssertSameAs(network.Run(0.04));
    }
}
