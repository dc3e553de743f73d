using SpikeNet.Tests.Checkpoints;

namespace SpikeNet.Tests;

/// <summary>Spikes that go only to the processes with their targets give the results of one rank.</summary>
public sealed class RoutingTests : CheckpointTest
{
    private const double End = 0.09;

    [Theory]
    [InlineData(6, 1)]
    [InlineData(3, 2)]
    public void ASparsePlasticNetworkIsTheSameAcrossChangesAndACheckpoint(int processes, int threads)
    {
        Job(1, "alone", simulation => Finish(simulation, Sparse(simulation)));
        Routed(processes, threads, "out", simulation =>
        {
            NeuronGroup drive = Sparse(simulation);
            simulation.RunUntil(0.02);
            SpikeLog history = drive.History;
            long[] recent = [.. Enumerable.Range(192, 8).Select(step => (long)step)];
            Assert.InRange(recent.Sum(step => history[step].Length), 1, 0.8 * recent.Sum(history.CountOf));
            SaveAt(simulation, Stop);
            Finish(simulation, drive);
        });
        RunFolder.AssertSame(Folder["alone"], Folder["out"]);

        // One rank needs every source's traces and spikes in flight, which no rank of the job above had.
        Job(1, "out", simulation =>
        {
            NeuronGroup drive = Sparse(simulation);
            simulation.Resume(Checkpoint);
            Finish(simulation, drive);
        });
        RunFolder.AssertSame(Folder["alone"], Folder["out"]);
    }

    [Fact]
    public void EveryKindOfPartAndMonitorWorksWithRouting()
    {
        Job(1, "alone", simulation => new RichNetwork(simulation, Folder.Path).Finish());
        Routed(3, 1, "out", simulation => new RichNetwork(simulation, Folder.Path, Placement.Block).Finish());
        RunFolder.AssertSame(Folder["alone"], Folder["out"]);
    }

    [Fact]
    public void AMonitorThatOneRankAddsLaterHearsEverySpike()
    {
        List<(long, int)[]> heard = [];
        List<long> counts = [];
        void Listen(Simulation simulation)
        {
            NeuronGroup drive = Sparse(simulation);
            simulation.Run(0.005);
            bool listens = simulation.Network.Ranks.Rank == simulation.Network.Ranks.Size - 1;
            SpikeList? list = listens ? simulation.Add(new SpikeList(drive)) : null;
            simulation.Run(0.005);
            if (list is not null)
            {
                heard.Add([.. list.Spikes]);
                counts.Add(drive.SpikeCount);
            }
        }

        Job(1, "alone", Listen);
        Routed(5, 1, "out", Listen);
        Assert.NotEmpty(heard[0]);
        Assert.Equal(heard[0], heard[1]);
        Assert.Equal(counts[0], counts[1]);
    }

    [Fact]
    public void ASynapseThatOneRankInsertsWhileRunningGetsItsSpikes() => Routed(3, 1, "out", simulation =>
        {
            NeuronGroup source = simulation.AddNeurons("source", 30, new Poisson { Rate = 1e4f });
            NeuronGroup sink = simulation.AddNeurons("sink", 3, new Tif());
            var options = new ConnectionOptions
            {
                Connectivity = Connectivity.Random(0),
                Matrix = MatrixType.Dynamic,
                TargetVariable = "bg_current",
            };
            SparseConnection connection = simulation.Connect("grown", source, sink, options);
            simulation.Run(2e-3);
            connection.Matrix[7, 2] = 1;
            simulation.Run(1e-3);
            Assert.Equal([0, 0, 10], sink.State.Gather("bg_current"));
        });

    [Fact]
    public void OneRankCanStopARoutedRun() => Routed(3, 1, "out", simulation =>
        {
            Sparse(simulation);
            if (simulation.Network.Ranks.Rank == 1)
            {
                simulation.RequestStop();
            }

            Assert.False(simulation.Run(1));
            Assert.InRange(simulation.Time, 1e-4, 8e-4);
        });

    [Theory]
    [InlineData(SpikeRecipients.All, 1, 3)]
    [InlineData(SpikeRecipients.All, 2, 2)]
    [InlineData(SpikeRecipients.Targets, 2, 2)]
    public void ANaNOnOneRankEndsAll(SpikeRecipients recipients, int processes, int threads)
    {
        SpikeNetException?[] ends = new ImitatedProcesses(processes, threads).Run(ranks =>
        {
            using var simulation = new Simulation(new() { Communicator = ranks, SendSpikes = recipients });
            NeuronGroup drive = simulation.AddNeurons("drive", 30, new Poisson { Rate = 500 });
            NeuronGroup wild = simulation.AddNeurons("wild", 1, new Tif(), new() { Placement = Placement.OnRank(1) });
            simulation.Connect("huge", drive, wild, 3e38, 1);
            simulation.Run(1e4);
        });
        Assert.All(ends, end => Assert.Contains("group 'wild' has become NaN", end?.Message));
    }

    [Theory]
    [InlineData(16, 0.002, true)]
    [InlineData(16, 0.2, false)]
    [InlineData(4, 0.002, false)]
    public void OnlyALargeSparseJobRoutesByItself(int processes, double sparseness, bool routes) =>
        new ImitatedProcesses(processes).Succeed(ranks =>
        {
            using var simulation = new Simulation(new() { Communicator = ranks });
            NeuronGroup drive = simulation.AddNeurons("drive", 1000, new Poisson { Rate = 1e4f });
            simulation.Connect("c", drive, simulation.AddNeurons("e", 160, new Tif()), 0, sparseness);
            simulation.Run(1e-4);
            Assert.Equal(1000, drive.SpikeCount);
            Assert.Equal(routes, drive.History[0].Length < 200);
        });

    [Fact]
    public void AnExchangeDoesNotGrowWithGroupsAndSteps()
    {
        const int Processes = 8;
        const int Windows = 25;
        long WordsFor(double seconds)
        {
            var job = new ImitatedProcesses(Processes);
            job.Succeed(ranks =>
            {
                using var simulation = new Simulation(new() { Communicator = ranks });
                for (int group = 0; group < 100; group++)
                {
                    simulation.AddNeurons($"g{group}", 8, new Tif());
                }

                simulation.Run(seconds);
            });
            return job.WordsTo(0);
        }

        long window = (WordsFor((1 + Windows) * 128e-4) - WordsFor(128e-4)) / Windows;
        Assert.InRange(window, Processes, 32 * Processes);
    }

    private static NeuronGroup Sparse(Simulation simulation)
    {
        NeuronGroup drive = simulation.AddNeurons("drive", 500, new Poisson { Rate = 100 });
        NeuronGroup e = simulation.AddNeurons("e", 61, new Tif());
        var few = new ConnectionOptions { Weight = 0.1, Connectivity = Connectivity.FixedNumberPre(2) };
        ConnectionOptions delayed = few with { Delay = Initializer.Uniform(4e-4, 2e-3) };
        var stdp = new Stdp { Eta = 0.01f, WMax = 1 };
        simulation.Connect("stdp", drive, e, few with { Rule = stdp });
        simulation.Connect("stp", drive, e, few with { Rule = new Stp() });
        simulation.Connect("delayed stdp", drive, e, delayed with { Rule = stdp });
        simulation.Connect("joined", drive, e, delayed with { Weight = Initializer.Uniform(0, 0.2) });
        simulation.Connect("joined too", drive, e, delayed with { Weight = Initializer.Uniform(0, 0.1) });
        simulation.Connect("ee", e, e, few with { Rule = stdp, ExtraDelay = 1e-3 });
        simulation.Add(new SpikeMonitor(e, "e.ras"));
        simulation.Add(new PopulationRateMonitor(drive, "drive.rate", 0.01));
        simulation.Add(new RateChecker(drive, 70, 130, 0.01));
        return drive;
    }

    /// <summary>A late connection takes the spikes in flight, from sources that were not needed.</summary>
    private static void Finish(Simulation simulation, NeuronGroup drive)
    {
        simulation.RunUntil(0.07);
        var e = (NeuronGroup)simulation.Network.Groups[1];
        simulation.Connect("late", drive, e, new() { Weight = 0.3, Connectivity = Connectivity.FixedNumberPre(3) });
        simulation.RunUntil(End);
        simulation.Network.Connections.ForEach(connection => connection.Save($"{connection.Name}.wmat"));
    }

    private void Routed(int processes, int threads, string output, Action<Simulation> program) =>
        new ImitatedProcesses(processes, threads).Succeed(ranks =>
        {
            using var simulation = new Simulation(
                new()
                {
                    Communicator = ranks,
                    OutputFolder = Folder[output],
                    SendSpikes = SpikeRecipients.Targets,
                }
            );
            program(simulation);
        });
}
