namespace SpikeNet.Tests.Checkpoints;

public sealed class ResumeTests : CheckpointTest
{
    public static TheoryData<MatrixType> Storages => [.. Enum.GetValues<MatrixType>()];

    [Theory]
    [InlineData(2, 3, "round-robin")]
    [InlineData(2, 2, "round-robin")]
    [InlineData(3, 1, "round-robin")]
    [InlineData(1, 4, "block")]
    [InlineData(2, 2, "last rank")]
    [InlineData(3, 3, "weighted")]
    public void ARunGoesOnAsIfUnbroken(int before, int after, string placement)
    {
        Job(1, "unbroken", simulation => Rich(simulation).Finish());
        Job(before, "out", simulation =>
        {
            Rich(simulation);
            SaveAt(simulation, Stop);

            // What a job records between its last checkpoint and its death must not stay.
            simulation.Run(0.02);
        });
        for (int attempt = 0; attempt < 2; attempt++)
        {
            Job(after, "out", simulation => Resumed(
                        simulation,
                        placement switch
                        {
                            "block" => Placement.Block,
                            "last rank" => Placement.OnRank(after - 1),
                            "weighted" => Placement.Weighted(1, 0, 3),
                            _ => null,
                        }
                    )
                    .Finish());
            RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
        }
    }

    [Fact]
    public void AChainOfJobsOfChangingSizeEqualsOneRun()
    {
        Job(1, "unbroken", simulation => Rich(simulation).Finish());
        foreach (
            (int ranks, double time) in new[] { (2, 0), (3, 0.0001), (1, 0.025), (4, 0.05), (2, 0.05), (2, 0.0777) }
        )
        {
            Job(ranks, "out", simulation =>
            {
                _ = time == 0 ? Rich(simulation) : Resumed(simulation);
                SaveAt(simulation, time);
            });
        }

        Job(3, "out", simulation => Resumed(simulation).Finish());
        RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
        Assert.Single(Directory.GetDirectories(Checkpoint));
    }

    [Fact]
    public void AnotherFolderGetsExactlyTheRest()
    {
        Job(1, "unbroken", simulation => Rich(simulation).Finish());
        Job(2, "first", simulation => SaveAt(Declared(simulation), Stop));
        Job(3, "rest", simulation => Resumed(simulation).Finish());
        Job(2, "rest", simulation => Resumed(simulation).Finish());
        (SortedDictionary<string, string[]> first, SortedDictionary<string, string[]> rest) = (
            RunFolder.Read(Folder["first"]),
            RunFolder.Read(Folder["rest"])
        );
        Assert.All(RunFolder.Read(Folder["unbroken"]), set =>
            Assert.Equal(
                set.Value,
                first
                    .GetValueOrDefault(set.Key, [])
                    .Concat(rest.GetValueOrDefault(set.Key, []))
                    .Order(StringComparer.Ordinal)
            )
        );
    }

    [Fact]
    public void ARecordingThatIsALinkIsContinuedAtItsTarget()
    {
        Job(1, "unbroken", simulation => Rich(simulation).Finish());
        Directory.CreateDirectory(Folder["out"]);
        File.CreateSymbolicLink(Folder["out/e.1.ras"], Folder.Write("elsewhere", "stale"));
        Job(2, "out", simulation => SaveAt(Declared(simulation), Stop));
        Job(2, "out", simulation => Resumed(simulation).Finish());
        RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
        Assert.NotNull(new FileInfo(Folder["out/e.1.ras"]).LinkTarget);
    }

    [Fact]
    public void ARewrittenRecordingIsNotContinued()
    {
        Job(2, "out", simulation => SaveAt(Declared(simulation), Stop));
        Folder.Write("out/e.1.ras", "0.01 1\n");
        InputException error = Assert.Throws<InputException>(() =>
            Job(2, "out", simulation => Resumed(simulation).Finish())
        );
        Assert.Equal(Folder["out/e.1.ras"], error.File);
    }

    [Theory]
    [MemberData(nameof(Storages))]
    public void EveryStorageIsRestored(MatrixType storage)
    {
        var options = new ConnectionOptions
        {
            Matrix = storage,
            Weight = 0.2,
            Connectivity = storage.IsDense() ? Connectivity.AllToAll : Connectivity.Random(0.5),
            Postsynaptic = new ExpConductance(),
            Rule = storage.IsGlobal() || storage == MatrixType.Auto ? null : new Stdp { Eta = 0.01f, WMax = 1 },
        };

        // Three targets leave one of four ranks without a synapse.
        AssertChangesSurvive(
            4,
            simulation => Small(simulation, options, size: 3),
            connection =>
            {
                connection.ScaleWeights(1.5f);
                connection.PostsynapticState.Set("tau", 8e-3);
            }
        );
    }

    [Fact]
    public void ParametersChangedOnTheWayAreRestored() =>
        AssertChangesSurvive(
            3,
            simulation => Small(simulation),
            connection =>
            {
                connection.SetParameter("tau_pre", 5e-3);
                connection.Source.SetParameter("rate", 400);
                connection.Target.SetParameter("tau_mem", 10e-3);
            }
        );

    [Fact]
    public void LearningThatWasSwitchedOffStaysOff() =>
        AssertChangesSurvive(3, simulation => Small(simulation), connection => connection.Learning = false);

    [Fact]
    public void NewParametersActAsIfSetAtTheCheckpoint()
    {
        var changed = new ConnectionOptions
        {
            Weight = 0.5,
            Connectivity = Connectivity.Random(0.5),
            Rule = new Stdp
            {
                Eta = 0.03f,
                TauPre = 5e-3f,
                WMax = 1,
            },
        };
        Job(2, "unbroken", simulation =>
        {
            SparseConnection connection = Small(simulation);
            SaveAt(simulation, Stop);
            connection.SetParameter("eta", 0.03);
            connection.SetParameter("tau_pre", 5e-3);
            connection.Target.SetParameter("tau_mem", 10e-3);
            RecordRest(simulation, connection);
        });
        void Resume(bool newParameters) => Job(3, "out", simulation =>
            {
                SparseConnection connection = Small(simulation, changed, model: new() { TauMem = 10e-3f });
                simulation.Resume(Checkpoint, newParameters);
                RecordRest(simulation, connection);
            });
        Assert.Contains("--new-parameters", Assert.Throws<InputException>(() => Resume(false)).Message);
        Resume(true);
        RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
    }

    private static void RecordRest(Simulation simulation, SparseConnection connection)
    {
        simulation.Add(new SpikeMonitor(connection.Target, "e.ras"));
        simulation.Add(new StateMonitor(connection.Target, 2, "mem", "cell.state"));
        simulation.Run(0.05);
        connection.Save("input.wmat");
    }

    private void AssertChangesSurvive(
        int ranks,
        Func<Simulation, SparseConnection> declare,
        Action<SparseConnection> change
    )
    {
        Job(2, "unbroken", simulation =>
        {
            SparseConnection connection = declare(simulation);
            simulation.Run(0.02);
            change(connection);
            SaveAt(simulation, Stop);
            RecordRest(simulation, connection);
        });
        foreach (int size in new[] { ranks, 1 })
        {
            Job(size, "out", simulation =>
            {
                SparseConnection connection = declare(simulation);
                simulation.Resume(Checkpoint);
                simulation.SaveCheckpoint(Checkpoint);
                RecordRest(simulation, connection);
            });
            RunFolder.AssertSame(Folder["unbroken"], Folder["out"]);
        }
    }

    private RichNetwork Rich(Simulation simulation, Placement? placement = null) =>
        new(simulation, Folder.Path, placement);

    private Simulation Declared(Simulation simulation)
    {
        Rich(simulation);
        return simulation;
    }

    private RichNetwork Resumed(Simulation simulation, Placement? placement = null)
    {
        RichNetwork network = Rich(simulation, placement);
        simulation.Resume(Checkpoint);
        return network;
    }
}
