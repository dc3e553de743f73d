namespace SpikeNet.Tests.Experiments;

public sealed class RecordingTests : ExperimentTest
{
    private const string Network = """
        simulation = { duration = 0.1 }

        [[group]]
        name = "input"
        model = "Poisson"
        size = 10
        params = { rate = 300 }

        [[group]]
        name = "e"
        model = "TIF"
        size = 12

        [[connection]]
        name = "xe"
        from = "input"
        to = "e"
        weight = { init = "Uniform", min = 0.2, max = 0.8 }
        sparseness = 0.6
        rule = "STDP"
        params = { eta = 0.01, w_max = 1 }

        """;

    [Theory]
    [InlineData("Spike", "source = 'e'", false)]
    [InlineData("State", "source = 'e'\nfirst = 3\ninterval = 7e-4", false)]
    [InlineData("Weight", "source = 'xe'\ncount = 4\ninterval = 1e-3", false)]
    [InlineData("WeightStatistics", "source = 'xe'\ninterval = 1e-3", true)]
    public void StartAndStopCutAPieceOutOfTheWholeRecording(string type, string keys, bool includesStop)
    {
        string whole = Monitor(type, "whole.txt", keys);
        Run(Network + whole + Monitor(type, "piece.txt", $"{keys}\nstart = 0.0213\nstop = 0.07"), "out");

        string rank = type == "Spike" ? ".0" : "";
        long end = includesStop ? 701 : 700;
        var expected = Rows($"out/whole{rank}.txt").Where(row => row.Step >= 213 && row.Step < end).ToList();
        Assert.True(expected.Count > 10);
        Assert.Equivalent(expected, Rows($"out/piece{rank}.txt"), strict: true);
    }

    [Fact]
    public void ARateCountsOnlyTheStepsBetweenStartAndStop()
    {
        string rate = Monitor("PopulationRate", "rate", "source = 'input'\ninterval = 0.02\nstart = 0.03\nstop = 0.06");
        Run(Network + rate + Monitor("Spike", "input.ras", "source = 'input'"), "out", ranks: 2);

        int Count(int from, int to) => Spikes("out/input.ras").Count(spike => spike.Step >= from && spike.Step < to);
        Assert.Equal([400, 600], Rows("out/rate").Select(row => row.Step));
        Assert.Equal([Count(300, 400) * 10f, Count(400, 600) * 5f], Rows("out/rate").Select(row => row.Values[0]));
    }

    [Fact]
    public void ManyNeuronsInOneFileEqualTheirOwnFilesOnAnyRanks()
    {
        string many = Monitor("State", "many.state", "source = 'e'\nneurons = [7, 2, 3]\ninterval = 3e-4");
        Run(Network + many + Monitor("State", "one.state", "source = 'e'\nneuron = 2\ninterval = 3e-4"), "1");
        Run(Network + many, "3", ranks: 3);

        Assert.Equal(File.ReadAllBytes(Folder["1/many.state"]), File.ReadAllBytes(Folder["3/many.state"]));
        Assert.Equal(
            Rows("1/one.0.state").Select(row => (row.Step, row.Values[0])),
            Rows("3/many.state").Select(row => (row.Step, row.Values[1]))
        );
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(3, 7)]
    [InlineData(2, 1000)]
    public void ACountChoosesEvenlySpacedSynapsesAndNamesThem(int ranks, int count)
    {
        var all = RunForSynapses(Monitor("Weight", "w", $"source = 'xe'\ncount = {count}\ninterval = 1e-4"), ranks);

        int columns = Math.Min(count, all.Length);
        var chosen = Enumerable.Range(0, columns).Select(column => all[column * all.Length / columns]).ToList();
        string names = string.Join(' ', chosen.Select(synapse => $"{synapse.Pre}->{synapse.Post}"));
        Assert.Equal($"# time {names}", File.ReadLines(Folder["out/w"]).First());
        Assert.Equal(chosen.Select(synapse => synapse.Value), Rows("out/w")[^1].Values);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void PatternWeightsAreTheMeansOfTheirBlocks(int ranks)
    {
        Folder.Write("targets.pat", "0\n1\n2\n3\n\n3\n10\n11\n");
        string keys = "source = 'xe'\npatterns = 'shapes.pat'\npost_patterns = 'targets.pat'\ninterval = 0.05";
        var all = RunForSynapses(Monitor("PatternWeight", "means", keys), ranks);

        int[][] sources =
        [
            [0, 1, 2],
            [3, 4, 5],
            [6, 7, 8, 9],
        ];
        int[][] targets =
        [
            [0, 1, 2, 3],
            [3, 10, 11],
        ];
        float Mean(int[] pres, int[] posts) =>
            (float)
                all.Where(one => pres.Contains(one.Pre) && posts.Contains(one.Post)).Average(one => (double)one.Value);
        Assert.Equal("# time 0->0 0->1 1->0 1->1 2->0 2->1", File.ReadLines(Folder["out/means"]).First());
        Assert.Equal(
            sources.SelectMany(pres => targets.Select(posts => Mean(pres, posts))),
            Rows("out/means")[^1].Values
        );
    }

    [Theory]
    [InlineData("State", "source = 'e'\nneurons = [12]", "from 0 to 11")]
    [InlineData("State", "source = 'e'\nneuron = 1\nfirst = 2", "cannot stand beside")]
    [InlineData("Weight", "source = 'xe'\ncount = 0", "'count' must be greater than 0")]
    [InlineData("Weight", "source = 'xe'\ncount = 2\nvariable = 'z'", "Unknown variable 'z'")]
    [InlineData("Spike", "source = 'e'\nstart = 2\nstop = 1", "stops before it starts")]
    public void WrongKeysAreRefused(string type, string keys, string message) =>
        Assert.Contains(message, Refusal(Network + Monitor(type, "file", keys)), StringComparison.Ordinal);

    private static string Monitor(string type, string file, string keys) =>
        $"[[monitor]]\ntype = '{type}'\nfile = '{file}'\n{keys}\n";

    private (int Pre, int Post, float Value)[] RunForSynapses(string monitor, int ranks)
    {
        (int Pre, int Post, float Value)[] all = [];
        Run(Network + monitor, "out", ranks, model =>
        {
            model.Run();
            all = model.Connection("xe").AllSynapses();
        });
        return all;
    }
}
