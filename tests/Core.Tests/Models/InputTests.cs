namespace SpikeNet.Tests.Models;

public sealed class InputTests : ModelTest
{
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 1)]
    [InlineData(8, 5)]
    [InlineData(3, 400)]
    public void AnExtraDelayAddsToTheAxonalOne(int delay, int extra)
    {
        using var simulation = new Simulation();
        SparseConnection early = Synapse(simulation, [20], [], new() { Weight = 1 }, delay);
        OneToOne(simulation, early.Source, early.Target, new() { Weight = 10, ExtraDelay = extra * Dt });
        simulation.RunUntil((20 + extra) * Dt);
        Assert.Equal(extra > 0 ? 1 : 0, early.Target.State["received", 0]);
        simulation.Run(Dt);
        Assert.Equal(11, early.Target.State["received", 0]);
    }

    [Fact]
    public void APresynapticTraceSeesTheExtraDelay()
    {
        using var simulation = new Simulation();
        var plastic = new ConnectionOptions
        {
            Weight = 0,
            Rule = new Stdp { Eta = 1, WMax = 1 },
        };
        SparseConnection early = Synapse(simulation, [20], [100], plastic),
            late = OneToOne(simulation, early.Source, early.Target, plastic with { ExtraDelay = 30 * Dt });
        simulation.Run(0.02);
        AssertNear(Decayed(80, 0.02), WeightsOf(early)[0], 2e-6);
        AssertNear(Decayed(50, 0.02), WeightsOf(late)[0], 2e-6);
    }

    [Theory]
    [InlineData(false, null, new long[] { 2, 9 })]
    [InlineData(true, null, new long[] { 2, 9, 12, 19, 22, 29 })]
    [InlineData(false, 25 * Dt, new long[] { 2, 9, 27 })]
    public void AFileIsReplayedOnceOrInALoop(bool loop, double? period, long[] steps)
    {
        string file = Folder.Write("unsorted.ras", "0.00086 1\n0.00024 4\n");
        Assert.Equal(steps.Select((step, index) => (step, index % 2 == 0 ? 4 : 1)), Jobs.Run(3, simulation =>
            {
                SpikeList list = simulation.Add(new SpikeList(simulation.AddFileInput("file", 5, file, loop, period)));
                simulation.Run(30 * Dt);
                return list.Spikes;
            }));
    }

    [Fact]
    public void ACurrentChargesTheChosenNeuronsBetweenItsStartAndStop()
    {
        float[] mem = Jobs.Run(2, simulation =>
        {
            NeuronGroup cells = simulation.AddNeurons("cells", 4, new IafPscDelta { ERest = 0, Threshold = 1 });
            simulation.Stimulate(
                cells,
                new CurrentInput { Amplitude = 8e-3f },
                new()
                {
                    Start = 100 * Dt,
                    Stop = 300 * Dt,
                    Neurons = [1, 2],
                }
            );
            simulation.Run(350 * Dt);
            return cells.State.Gather("mem");
        });
        double left = 1 - (Dt / 20e-3);
        AssertNear(8e-3 * (1 - Math.Pow(left, 200)) * Math.Pow(left, 50), mem[1], 1e-8);
        Assert.Equal([0, mem[1], mem[1], 0], mem);
    }

    [Theory]
    [InlineData(false, false, false, new float[] { 3, 2, 1, 3, 2, 7, 1, 1, 7 })]
    [InlineData(true, false, false, new float[] { 2, 1, 1, 2, 1, 6, 1, 1, 6 })]
    [InlineData(false, true, false, new float[] { 1, 1, 7, 1, 1, 7, 1, 1, 1 })]
    [InlineData(false, false, true, new float[] { 3, 3, 1, 3, 3, 3, 1, 1, 3 })]
    public void TwoPatternFilesArePairedWithTheTargetsGamma(
        bool overwrite,
        bool chain,
        bool ignoreGamma,
        float[] expected
    )
    {
        string sources = Folder.Write("pre.pat", "0 9\n1\n\n1\n2\n\n0\n"),
            targets = Folder.Write("post.pat", "0\n1 0.5\n\n2 3\n");
        Assert.Equal(expected, Jobs.Run(2, simulation =>
            {
                NeuronGroup from = simulation.AddNeurons("from", 3, new Tif()),
                    to = simulation.AddNeurons("to", 3, new Tif());
                SparseConnection connection = simulation.Connect("c", from, to, weight: 1, sparseness: 1);
                connection.LoadPatterns(
                    sources,
                    2,
                    new()
                    {
                        PostFile = targets,
                        Overwrite = overwrite,
                        ChainMode = chain,
                        IgnoreGamma = ignoreGamma,
                    }
                );
                return WeightsOf(connection);
            }));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStimulusGroupShowsWhatItsLogSays(bool randomOrder)
    {
        // A member fires in every step, and nothing else does.
        var schedule = new PatternSchedule
        {
            File = Folder.Write("p.pat", "0\n3\n\n1\n\n2\n3\n"),
            Rate = 1e4f,
            On = 7 * Dt,
            Off = 3 * Dt,
            RandomOrder = randomOrder,
            Log = "shown.log",
        };
        int[][] patterns =
        [
            [0, 3],
            [1],
            [2, 3],
        ];
        List<(long Step, int Id)> spikes = Present(3, 5, schedule, 3000 * Dt);
        (double Time, float[] Values)[] log = Rows(Folder["shown.log"])[..600];
        Assert.Equal(
            Enumerable.Range(0, 600).Select(row => (row / 2 * 10) + (row % 2 * 7.0)),
            log.Select(row => Math.Round(row.Time / Dt))
        );
        Assert.All(log.Where((_, row) => row % 2 == 1), pause => Assert.Equal(-1, pause.Values[0]));

        int[] shown = [.. log.Where((_, row) => row % 2 == 0).Select(row => (int)row.Values[0])];
        Assert.Equal(
            Enumerable
                .Range(0, 3000)
                .Where(step => step % 10 < 7)
                .SelectMany(step => patterns[shown[step / 10]].Select(id => ((long)step, id))),
            spikes
        );
        Assert.Equal(!randomOrder, shown.SequenceEqual(Enumerable.Range(0, 300).Select(turn => turn % 3)));
        Assert.All([0, 1, 2], pattern => Assert.InRange(shown.Count(one => one == pattern), 70, 130));
    }

    [Fact]
    public void AMembersRateIsTheBackgroundPlusGammaTimesTheRate()
    {
        var schedule = new PatternSchedule
        {
            File = Folder.Write("p.pat", "0 0.5\n1 2\n"),
            Rate = 1000,
            Background = 200,
            Off = 0,
        };
        List<(long Step, int Id)> spikes = Present(1, 3, schedule, 2);
        Assert.All([(0, 1400), (1, 4400), (2, 400)], ((int Id, int Count) expected) =>
            AssertNear(expected.Count, spikes.Count(spike => spike.Id == expected.Id), 5 * Math.Sqrt(expected.Count))
        );
    }

    private List<(long Step, int Id)> Present(int ranks, int size, PatternSchedule schedule, double seconds) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                SpikeList list = simulation.Add(new SpikeList(simulation.AddStimulusGroup("stimulus", size, schedule)));
                simulation.Run(seconds / 2);
                simulation.Run(seconds / 2);
                return list.Spikes;
            },
            new() { OutputFolder = Folder.Path }
        );
}
