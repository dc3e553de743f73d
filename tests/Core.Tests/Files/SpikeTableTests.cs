using CsCheck;

namespace SpikeNet.Tests.Files;

public sealed class SpikeTableTests : FileTest
{
    private const string TwoPopulations = "timestamps population node_ids\n1.5 lgn 0\n2.5 v1 0\n3.5 lgn 2\n";

    private static readonly Spike[] Three = [new(125, 3), new(400, 1), new(3102, 3)];

    [Theory]
    [InlineData("bmtk-spikes.csv", 0)]
    [InlineData("bmtk-spikes-plain.csv", 0)]
    [InlineData("nest-2.gdf", 1)]
    [InlineData("nest-3.dat", 1)]
    public void ReadsOtherSimulators(string name, int firstId)
    {
        Assert.Equal(Three, Read(Sample(name), new() { FirstId = firstId }));
        Assert.Equal(Three.Select(spike => spike with { Id = spike.Id + firstId }), Read(Sample(name)));
        Assert.Empty(Log);
    }

    [Fact]
    public void ReadsTheIdFirst() => Assert.Equal([new(100, 3), new(250, 1)], Read(Sample("id-first.csv")));

    [Theory]
    [InlineData("neuron,spike_time\n3,2\n1,5\n")]
    [InlineData("neuron,when\n3,2\n1,5\n")]
    [InlineData("which,time\n3,2\n1,5\n")]
    [InlineData("neuron,layer,when\n3,L4,2\n1,L5,5\n")]
    [InlineData(",neuron,when\n0,3,2\n1,1,5\n")]
    [InlineData("\tneuron\ttime\n0\t3\t2\n1\t1\t5\n")]
    [InlineData("\"neuron\" \"time\"\n\"1\" 3 2\n\"2\" 1 5\n")]
    [InlineData("id\tV\ttime\ttrial\n3\t-70\t2\t9\n1\t\t5\t9\n")]
    [InlineData("neuron_type,neuron_id,time\n7,3,2\n7,1,5\n")]
    [InlineData("spike_id,neuron,time\n0,3,2\n1,1,5\n")]
    [InlineData("NeuronID\tSpike time [ms]\n3\t2000\n1\t5000\n")]
    [InlineData("time (ms) id\n2000 3\n5000 1\n")]
    [InlineData("# id time\n3 2\n1 5\n")]
    [InlineData("# the id of each neuron follows its time\n2 3\n5 1\n")]
    [InlineData("Spike times\n2 3\n5 1\n")]
    [InlineData("Neuron activity of the first trial\n2 3\n5 1\n")]
    [InlineData("sender\ttime_ms\n3\t2000\n# NEST version: 3.8.0\nsender\ttime_ms\n1\t5000\n")]
    public void KnownNamesCount(string text)
    {
        Assert.Equal([new(20_000, 3), new(50_000, 1)], Read(Folder.Write("s.csv", text)));
        Assert.Empty(Log);
    }

    [Fact]
    public void ColumnsMayStandInAnyOrder()
    {
        Gen<string[]> headings = Gen.Shuffle((string[])["time_ms", "sender", "V_m", "trial"]);
        Gen<(int Step, int Id)[]> rows = Gen.Select(Gen.Int[0, 100_000], Gen.Int[0, 9]).Array[1, 20];
        ForAll(Gen.Select(headings, rows, Gen.OneOfConst(",", ";", " ", "\t", ", ", "   ")), 100, sample =>
        {
            (string[] order, (int Step, int Id)[] spikes, string separator) = sample;
            string Cell(string heading, (int Step, int Id) spike) =>
                heading switch
                {
                    "time_ms" => $"{spike.Step / 10}.{spike.Step % 10}",
                    "sender" => $"{spike.Id}",
                    _ => "-70",
                };
            var lines = spikes.Select(spike => order.Select(heading => Cell(heading, spike))).Prepend(order);
            string text = string.Join('\n', lines.Select(cells => string.Join(separator, cells)));
            Assert.Equal(
                spikes.Order().Select(spike => new Spike(spike.Step, spike.Id)),
                Read(Folder.Write("s.txt", text))
            );
        });
    }

    [Fact]
    public void AColumnThatCouldBeEitherIsRefused() =>
        AssertRefused(() => Read(Folder.Write("s.csv", "neuron,a,b\n1,2,3\n")), "s.csv", 1, "which is 'time'");

    [Theory]
    [InlineData("senders,times\n1,20\n")]
    [InlineData("timestamps,neuron\n20,1\n")]
    public void ADoubtfulUnitNamesTheKeyThatSettlesIt(string text)
    {
        string path = Folder.Write("s.csv", text);
        Assert.Equal([new(200, 1)], Read(path, new() { TimeUnit = 1e-3 }));
        Assert.Empty(Log);
        Assert.Equal([new(200_000, 1)], Read(path));
        Assert.Matches("ambiguous.*'time_unit'", Assert.Single(Log));
    }

    [Fact]
    public void OnePopulationOfSeveralIsChosen()
    {
        string path = Folder.Write("s.csv", TwoPopulations);
        Assert.Equal([new(15, 0), new(35, 2)], Read(path, new() { Population = "LGN" }));
        AssertRefused(() => Read(path), "s.csv", 0, "(lgn, v1), whose ids overlap. Choose one with 'population'");
        AssertRefused(() => Read(path, new() { Population = "lng" }), "s.csv", 0, "Did you mean 'lgn'?");
    }

    [Fact]
    public void ATableWhoseIdsMayBeGlobalKeepsAllItsPopulations()
    {
        Assert.Equal(2, Read(Folder.Write("s.csv", "time,id,population\n1,0,e\n2,1,i\n")).Length);
        Assert.Contains("'population'", Assert.Single(Log));
    }

    [Fact]
    public void IdsBelowTheFirstAreSkippedHoweverMany()
    {
        string path = Folder.Write("s.gdf", string.Concat(Enumerable.Repeat("1 0.1\n", 3000)) + "7 0.2\n");
        Assert.Equal([new(2, 2)], Read(path, new() { FirstId = 5 }));
        Assert.Contains("skipped 3000", Assert.Single(Log));
    }

    private Spike[] Read(string path, SpikeFileOptions? options = null) =>
        SpikeFile.ReadSorted(path, 1e-4, 10, Log, new(options ?? new()));
}
