using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace SpikeNet.Tests.Wmat;

public sealed class WmatCommandTests : IDisposable
{
    private const string Banner = "%%MatrixMarket matrix coordinate real general\n";

    private static readonly string AurynSet = Repository.Reference("three-ranks/recurrent.wmat");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void InfoGivesEachFilesShare()
    {
        JsonNode info = Info(AurynSet);
        Assert.Equal((100, 100, 471), ((int)info["rows"]!, (int)info["cols"]!, (int)info["nonzeros"]!));
        Assert.Equal([177, 157, 137], info["files"]!.AsArray().Select(file => (int)file!["nonzeros"]!));
    }

    [Fact]
    public void InfoGivesWeightsDegreesAndRepeatedPairs()
    {
        CommandResult result = Wmat("info", folder.Write("w.wmat", Banner + "2 4 4\n2 1 1\n1 2 3\n2 1 1\n2 4 3\n"))
            .Succeeded();
        Assert.StartsWith(
            "rows 2 cols 4 nonzeros 4 sum 8 min 1 max 3 mean 2 sd 1 repeated 1 "
                + "in_degree min 0 max 2 mean 1 sd 0.7071068 out_degree min 1 max 3 mean 2 sd 1",
            string.Join(' ', result.Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
        );
        Assert.Contains("repeated", result.Errors);
    }

    [Fact]
    public void RepeatedPairsKeepTheirOrderWhichDiffIgnores()
    {
        (int Row, int Column, int Weight)[] entries =
        [
            .. Enumerable.Range(0, 200).Select(at => (1 + (at * 7 % 2), 1 + (at * 5 % 3), 200 - at)),
        ];
        string Write(string name, IEnumerable<(int Row, int Column, int Weight)> some) =>
            folder.Write(
                name,
                Banner
                    + "2 3 200\n"
                    + string.Concat(some.Select(entry => $"{entry.Row} {entry.Column} {entry.Weight}\n"))
            );

        Wmat("split", Write("in.wmat", entries), "--ranks", "2", "-o", "set.wmat").Succeeded();
        Wmat("merge", "set.wmat", "-o", "out.0.wmat").Succeeded();

        Assert.Equal(
            entries.OrderBy(entry => (entry.Row, entry.Column)).Select(entry => (double)entry.Weight),
            ReferenceCases.Lines(folder.Path, "out.wmat").Select(line => line[2])
        );
        Wmat("diff", "in.wmat", Write("reversed.wmat", entries.Reverse())).Succeeded();
    }

    [Fact]
    public void AHugeSizeCostsNoMemory() =>
        Assert.Equal(
            1,
            (int)
                Info(folder.Write("w.wmat", Banner + "2000000000 2000000000 1\n2000000000 2000000000 1\n"))[
                    "in_degree"
                ]!["max"]!
        );

    [Fact]
    public void MergingAndSplittingGivesAurynsFilesBack()
    {
        Wmat("merge", AurynSet, "-o", "whole.wmat.gz").Succeeded();
        Wmat("split", "whole.wmat.gz", "--ranks", "4", "-o", "w.wmat").Succeeded();
        Wmat("split", "w.wmat", "--ranks", "3", "-o", "w.wmat").Succeeded();
        Assert.All([0, 1, 2], rank =>
            Assert.Equal(Body(RankFiles.PathOf(AurynSet, rank)), Body(folder[$"w.{rank}.wmat"]))
        );
        Assert.Contains("471 synapses in 3 files", Wmat("check", "w.wmat", "--ranks", "3").Succeeded().Output);
    }

    [Fact]
    public void RowMajorFilesStreamThroughASmallHeap()
    {
        // Holding these entries would take 18 MB, and the heap has 16.
        using (var writer = new WmatWriter(folder["big.wmat"], new("big", 1500, 1000, 1_500_000, 0, 0, 1)))
        {
            for (int i = 0; i < 1_500_000; i++)
            {
                writer.Write(i / 1000, i % 1000, 0.5f);
            }

            writer.Commit();
        }

        Wmat("split", "big.wmat", "--ranks", "2", "-o", "set.wmat").Succeeded();
        Wmat("merge", "set.wmat", "-o", "big.wmat").Succeeded();
        Assert.Equal(750_000, (int)Info("big.wmat")["sum"]!);
    }

    [Fact]
    public void AWriteThatFailsLeavesTheOldFile()
    {
        folder.Write("out.wmat", "old");
        // A limit on the size of files stands in for a full disk. The runtime's own code mapping would hit it too.
        var limited = new Command(
            "sh",
            "-c",
            "trap '' XFSZ; ulimit -f 4; exec \"$0\" merge \"$1\" -o out.wmat",
            Repository.Tool("wmat"),
            AurynSet
        )
        {
            Folder = folder.Path,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        AssertFails(limited.Run(), 1, "out.wmat: the file cannot be written");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path))));
    }

    [Fact]
    public void ConvertsToAndFromCsvAndTransposes()
    {
        folder.Write("in.csv", "target;source;weight\r\n3;1;0,5\r\n1;2;-2\r\n");
        Wmat("convert", "in.csv", "--one-based", "--rows", "4", "--transpose", "-o", "w.wmat").Succeeded();
        Assert.Equal(["3 4 2", "1 2 -2.0000000e+00", "3 1 5.0000000e-01"], Body(folder["w.wmat"]));
        Wmat("convert", "w.wmat", "-o", "out.csv").Succeeded();
        Assert.Equal("pre,post,weight\n0,1,-2.0000000e+00\n2,0,5.0000000e-01\n", File.ReadAllText(folder["out.csv"]));
        AssertFails(Wmat("convert", "w.wmat", "--rows", "5", "-o", "out.csv"), 2, "w.wmat:7: the size is 3 x 4");
    }

    [Fact]
    public void NamedCellsGetATableBesideTheMatrix()
    {
        Wmat("convert", Path.Combine(Repository.Root, "tests/data/formats/named-edges.csv"), "-o", "w.wmat")
            .Succeeded();
        Assert.Equal(["3 3 3", "1 2 3.0000000e+00", "1 3 1.0000000e+00", "2 3 1.2000000e+01"], Body(folder["w.wmat"]));
        Assert.Equal("id,name\n0,AVAL\n1,DA1\n2,DD1\n", File.ReadAllText(folder["w.names.csv"]));
    }

    [Fact]
    public void DelaysStayWithTheirSynapses()
    {
        folder.Write("list.txt", "# columns = ['i', 'j', 'weight', 'delay']\n1 2 1 4\n0 1 2 1\n1 2 3 2\n");
        Wmat("split", "list.txt", "--ranks", "2", "-o", "w.wmat").Succeeded();
        Assert.Equal(["2 3 1", "1 2 1.0000000e-03"], Body(folder["w.delay.1.wmat"]));
        Wmat("merge", "w.*.wmat", "-o", "whole.wmat").Succeeded();
        Wmat("convert", "whole.wmat", "--transpose", "-o", "out.csv").Succeeded();
        string[] rows =
        [
            "pre,post,weight,delay_s",
            "1,0,2.0000000e+00,1.0000000e-03",
            "2,1,1.0000000e+00,4.0000002e-03",
            "2,1,3.0000000e+00,2.0000001e-03",
        ];
        Assert.Equal(rows, File.ReadLines(folder["out.csv"]));

        folder.Write("whole.delay.wmat", Banner + "2 3 1\n1 1 0.001\n");
        AssertFails(Wmat("merge", "whole.wmat", "-o", "mixed.wmat"), 2, "whole.delay.wmat: its synapses differ");
    }

    [Fact]
    public void AnEmptyCsvFileNeedsASize()
    {
        AssertFails(Wmat("info", folder.Write("in.csv", "pre,post,weight\n")), 2, "holds no rows");
        Wmat("convert", "in.csv", "--rows", "2", "--cols", "3", "-o", "w.wmat").Succeeded();
        Assert.Equal(["2 3 0"], Body(folder["w.wmat"]));
    }

    [Fact]
    public void DiffIgnoresOrderAndHonoursTheTolerance()
    {
        folder.Write("a.wmat", Banner + "2 2 2\n1 2 1\n2 1 2\n");
        folder.Write("b.wmat", Banner + "2 2 2\n2 1 2.25\n1 2 1\n");
        folder.Write("c.wmat", Banner + "2 2 2\n1 2 1\n2 2 2\n");
        Wmat("diff", "a.wmat", "b.wmat", "--tolerance", "0.25").Succeeded();
        CommandResult weights = Wmat("diff", "a.wmat", "b.wmat"),
            synapses = Wmat("diff", "a.wmat", "c.wmat", "--tolerance", "9");
        Assert.Equal((1, 1), (weights.Status, synapses.Status));
        Assert.Contains("row 2, column 1: 2 and 2.25", weights.Output);
        Assert.Contains("1 synapses only in the first, 1 only in the second", synapses.Output);
    }

    [Fact]
    public void PatternsStoresWhatAurynStores()
    {
        Wmat(
                "patterns",
                Repository.Reference("inputs/recurrent.wmat"),
                Repository.Reference("inputs/graded.pat"),
                "--strength",
                "0.7",
                "--n",
                "3",
                "--overwrite",
                "--chainmode",
                "-o",
                "w.wmat"
            )
            .Succeeded();
        Assert.StartsWith(
            "Equal",
            Wmat(
                "diff",
                "w.wmat",
                Repository.Reference("pattern-all-options/expected/stored.wmat"),
                "--tolerance",
                "1e-6"
            ).Output
        );
    }

    [Theory]
    [InlineData("3 3 0\n", "0 synapses")]
    [InlineData("300 3 2\n1 1 0.5\n300 3 0.5\n", "2 synapses")]
    public void PlotDrawsBothPanels(string body, string title)
    {
        Wmat("plot", folder.Write("w.wmat", Banner + body), "-o", "w.svg").Succeeded();
        string[] labels =
        [
            .. XDocument
                .Load(folder["w.svg"])
                .Descendants()
                .Where(node => node.Name.LocalName == "text")
                .Select(node => node.Value),
        ];
        Assert.Contains("presynaptic neuron", labels);
        Assert.Contains(title, labels);
    }

    [Theory]
    [InlineData("\uFEFF" + Banner + "2 2 0\n", 1, "it needs the first line")]
    [InlineData(Banner + "2 2 2\n2 1 1\n1 1 1\n", 4, "row 1 follows row 2")]
    [InlineData(Banner + "2 2 1\n1 1 1\n\n", 4, "it needs two plain")]
    [InlineData(Banner + "2 2 1\n1.0 1 1\n", 3, "it needs two plain")]
    public void CheckNamesWhatAurynWouldMisread(string text, int line, string cause) =>
        AssertFails(
            Wmat("check", folder.Write("w.wmat", text)),
            2,
            $"w.wmat:{line}: SpikeNet reads this file, but Auryn would not: {cause}"
        );

    [Fact]
    public void CheckFindsSynapsesOnTheWrongRank()
    {
        Array.ForEach([0, 1], rank =>
            folder.Write($"w.{rank}.wmat", $"{Banner}% Locked range: 2\n2 4 1\n{rank + 1} 3 1\n")
        );
        AssertFails(Wmat("check", "w.wmat", "--ranks", "2"), 2, "w.1.wmat:4: column 3 belongs to rank 0");
        AssertFails(Wmat("check", "w.wmat", "--ranks", "3"), 2, "3 ranks need 3 files");
    }

    [Theory]
    [InlineData("9 9 1000000000000000\n1 1 1\n", "w.wmat:2: the header declares")]
    [InlineData("9 9 2\n1 1 1\n0 1 1\n", "w.wmat:4: found row 0: the indices seem to be 0-based")]
    public void BadInputGivesStatusTwoAndNoOutput(string body, string message)
    {
        AssertFails(Wmat("merge", folder.Write("w.wmat", Banner + body), "-o", "out.wmat"), 2, message);
        Assert.Single(Directory.GetFiles(folder.Path));
    }

    [Theory]
    [InlineData("frobnicate", "'frobnicate'")]
    [InlineData("info --jsno w.wmat", "'--jsno'")]
    [InlineData("split w.wmat -o x.wmat --ranks 0", "--ranks takes a whole number from 1")]
    [InlineData("merge w.wmat", "wmat merge --help")]
    public void AWrongCallGivesOneMessage(string call, string message) =>
        AssertFails(Wmat(call.Split(' ')), 2, message);

    private static IEnumerable<string> Body(string path) => File.ReadLines(path).Where(line => line[0] != '%');

    private static void AssertFails(CommandResult result, int status, string message)
    {
        Assert.Contains(message, Assert.Single(result.Errors.TrimEnd().Split('\n')));
        Assert.Equal((status, ""), (result.Status, result.Output));
    }

    private JsonNode Info(string path) => JsonNode.Parse(Wmat("info", path, "--json").Succeeded().Output)!;

    private CommandResult Wmat(params string[] arguments) =>
        new Command(Repository.Tool("wmat"), arguments)
        {
            Folder = folder.Path,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8", ["DOTNET_GCHeapHardLimit"] = "0x1000000" },
        }.Run();
}
