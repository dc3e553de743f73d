namespace SpikeNet.Tests.Ranks;

/// <summary>The last of three ranks is given something else than the others.</summary>
public sealed class AgreementTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("seed", "the seed: [1] on rank 0, but [5] on rank 2")]
    [InlineData("dt", "dt: [0.0001] on rank 0, but [0.0002] on rank 2")]
    [InlineData("window", "the steps between exchanges: [default] on rank 0, but [2] on rank 2")]
    [InlineData("size", "group 'e': [30 Tif neurons")]
    [InlineData("parameter", "the parameters of group 'e'")]
    [InlineData("placement", "the placement of group 'e'")]
    [InlineData("part", "group 'extra': [absent] on rank 0")]
    [InlineData("sparseness", "the connectivity of connection 'xe'")]
    [InlineData("weight", "the first weights of connection 'xe'")]
    [InlineData("stimulus", "the neurons of stimulus")]
    [InlineData("monitor", "monitor 1")]
    [InlineData("spikes", "the contents of x.ras")]
    [InlineData("patterns", "the contents of a.pat")]
    [InlineData("later parameter", "the parameters of group 'e'")]
    [InlineData("duration", "the time to stop at: [0.01 s] on rank 0, but [0.02 s] on rank 2")]
    public void EveryRankIsToldWhatDiffersBeforeTheFirstStep(string change, string expected)
    {
        ThreadJob.Run(3, ranks =>
        {
            T Given<T>(string what, T usual, T other) => ranks.Rank == 2 && what == change ? other : usual;
            var options = new SimulationOptions
            {
                Communicator = ranks,
                OutputFolder = folder.Path,
                Seed = Given("seed", 1, 5),
                Dt = Given("dt", 1e-4, 2e-4),
                ExchangeEvery = Given<int?>("window", null, 2),
            };
            using var simulation = new Simulation(options);
            string node = Directory.CreateDirectory(folder[$"node{ranks.Rank}"]).Name;
            string spikes = folder.Write($"{node}/x.ras", Given("spikes", "0.001 3\n", "0.001 4\n"));
            SpikingGroup x = simulation.AddFileInput("x", 30, spikes);
            var model = new Tif { TauMem = Given("parameter", 0.02f, 0.021f) };
            var placed = new GroupOptions { Placement = Given("placement", Placement.RoundRobin, Placement.Block) };
            NeuronGroup e = simulation.AddNeurons("e", Given("size", 30, 31), model, placed);
            if (Given("part", false, true))
            {
                simulation.AddNeurons("extra", 3, new Tif());
            }

            var wiring = new ConnectionOptions
            {
                Weight = Initializer.Uniform(0, Given("weight", 0.1, 0.2)),
                Connectivity = Connectivity.Random(Given("sparseness", 0.5, 0.6)),
            };
            string patterns = folder.Write($"{node}/a.pat", Given("patterns", "1\n2\n", "1\n3\n"));
            simulation.Connect("xe", x, e, wiring).LoadPatterns(patterns, 0.1);
            simulation.Stimulate(e, new NoiseInput { Sigma = 1e-3f }, new() { Neurons = [Given("stimulus", 1, 2)] });
            simulation.Add(new PopulationRateMonitor(e, "e.rate", Given("monitor", 0.002, 0.004)));
            if (change == "later parameter")
            {
                simulation.Run(0);
                e.SetParameter("tau_mem", Given(change, 0.03, 0.04));
            }

            var error = Assert.Throws<InputException>(() => simulation.Run(Given("duration", 0.01, 0.02)));
            Assert.Contains(expected, error.Message);
            Assert.Equal(0, simulation.Time);
        });
    }

    [Fact]
    public void RanksMayKeepTheirInputsInFoldersOfTheirOwnAndListenAlone()
    {
        ThreadJob.Run(3, ranks =>
        {
            using var simulation = new Simulation(new() { Communicator = ranks });
            string node = Directory.CreateDirectory(folder[$"node{ranks.Rank}"]).Name;
            SpikingGroup x = simulation.AddFileInput("x", 5, folder.Write($"{node}/x.ras", "0.001 3\n"));
            NeuronGroup e = simulation.AddNeurons("e", 5, new Tif());
            simulation.Connect("xe", x, e, 0.1, 1).LoadPatterns(folder.Write($"{node}.pat", $"{ranks.Rank}\n"), 0.1);
            if (ranks.Rank == 1)
            {
                simulation.Add(new SpikeList(x));
            }

            simulation.Run(0.001);
            simulation.Run(0.001);
            Assert.Equal(1, x.SpikeCount);
        });
    }

    [Fact]
    public void AStaleCopyOfTheCheckpointIsNoticed()
    {
        void Job(Action<Simulation, int> act) => ThreadJob.Run(2, ranks =>
            {
                using var simulation = new Simulation(new() { Communicator = ranks });
                simulation.AddNeurons("e", 5, new Tif());
                act(simulation, ranks.Rank);
            });

        Job((simulation, _) => simulation.SaveCheckpoint(folder["0"]));
        Job((simulation, _) => simulation.SaveCheckpoint(folder["1"]));
        var error = Assert.Throws<InputException>(() =>
            Job((simulation, rank) => simulation.Resume(folder[$"{rank}"]))
        );
        Assert.Contains("the checkpoint: [step-0-", error.Message);
    }
}
