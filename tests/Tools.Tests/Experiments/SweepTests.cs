using System.Globalization;
using System.Xml.Linq;
using CsCheck;
using Microsoft.VisualBasic.FileIO;
using SpikeNet.Cli;
using SpikeNet.Cli.Report;
using SpikeNet.Cli.Sweep;

namespace SpikeNet.Tests.Experiments;

public sealed class SweepTests : ExperimentTest
{
    private const string Model = """
        simulation = { duration = 0.05 }
        group = [
            { name = "input", model = "Stimulus", size = 10, params = { file = "shapes.pat", rate = 500 } },
            { name = "e", model = "TIF", size = 12 },
        ]
        connection = [{ name = "xe", from = "input", to = "e", weight = 0.4, sparseness = 0.6 }]
        monitor = [{ type = "Spike", source = "e", file = "e.ras" }]
        checker = [{ type = "Rate", source = "e", max = 180, interval = 0.025 }]
        phase = [{ name = "late", start = 0.02, set = { "xe.scale" = 0.9 } }]
        """;

    private static readonly string[] Grid = ["xe.weight=0.2,0.4", "simulation.seed=1..3"];

    public SweepTests() => Folder.Write("sweep.toml", Model);

    [Theory]
    [InlineData(1, 2)]
    [InlineData(3, 1)]
    public void EveryCombinationEqualsARunOfItsOwn(int ranks, int jobs)
    {
        Sweep(Grid, ranks, jobs);

        string[][] table = Table();
        Assert.Equal(
            "folder xe.weight simulation.seed status input.rate e.rate late.input.rate late.e.rate".Split(' '),
            table[0]
        );
        Assert.Equal(
            ["0.2 1", "0.2 2", "0.2 3", "0.4 1", "0.4 2", "0.4 3"],
            table[1..].Select(row => $"{row[1]} {row[2]}")
        );
        foreach (string[] row in table[1..])
        {
            string alone = Model.Replace("weight = 0.4", $"weight = {row[1]}", StringComparison.Ordinal);
            Run(alone.Replace("duration =", $"seed = {row[2]}, duration =", StringComparison.Ordinal), "alone");
            RunFolder.AssertSame(Folder["alone"], Folder[$"out/{row[0]}"]);
            Assert.Equal("done", row[3]);
            Assert.Equal(
                Spikes("alone/e.ras").Length / (12 * 0.05),
                double.Parse(row[5], CultureInfo.InvariantCulture),
                1e-9
            );
        }
    }

    [Fact]
    public void TheReportPlotsEachRateAgainstEachKey()
    {
        Sweep(["xe.weight=0.2,0.4,3e38", "simulation.seed=1..2"]);

        XElement page = XElement.Parse(new SweepPage(Folder["out"]).ToHtml());
        Assert.Equal(
            ["Against xe.weight", "Against simulation.seed", "Runs"],
            page.Descendants("h2").Select(heading => heading.Value)
        );
        Assert.Equal(2 * 4, page.Descendants("figure").Count());
        Assert.All(page.Descendants("figure"), figure => Assert.Equal(4, figure.Descendants("ellipse").Count()));
        Assert.Contains("2failed or stopped", page.Value, StringComparison.Ordinal);
        Assert.Equal(1 + 6, page.Descendants("tr").Count());
    }

    [Fact]
    public void AFailureAndACheckersStopAreRows()
    {
        Sweep(["xe.weight=3e38,50,0.3"]);

        string[] statuses = [.. Table()[1..].Select(row => row[2])];
        Assert.StartsWith("failed: ", statuses[0], StringComparison.Ordinal);
        Assert.Contains("above the maximum of 180", statuses[1], StringComparison.Ordinal);
        Assert.Equal("done", statuses[2]);
    }

    [Fact]
    public void StartedAgainItDoesOnlyWhatIsMissing()
    {
        Sweep(Grid);
        string whole = File.ReadAllText(Folder["out/sweep.csv"]);
        string kept = File.ReadAllText(Folder["out/run-1/run.json"]);

        // As a kill leaves it: one run is cut short, one has not begun, and there is no table.
        File.Delete(Folder["out/run-5/run.json"]);
        File.AppendAllText(Folder["out/run-5/e.0.ras"], "0.04");
        Directory.Delete(Folder["out/run-6"], recursive: true);
        File.Delete(Folder["out/sweep.csv"]);
        File.AppendAllText(Folder["sweep.toml"], "\n# A remark changes nothing.");
        string said = Sweep(Grid, ranks: 2);

        Assert.Contains("4 ended earlier, 2 to do", said, StringComparison.Ordinal);
        Assert.Equal(whole, File.ReadAllText(Folder["out/sweep.csv"]));
        Assert.Equal(kept, File.ReadAllText(Folder["out/run-1/run.json"]));
        Assert.NotEmpty(Spikes("out/run-5/e.ras"));
    }

    [Fact]
    public void AFolderOfADifferentSweepIsRefused()
    {
        Sweep(Grid);
        Assert.Contains("other --vary", Refused(Grid[..1]), StringComparison.Ordinal);
        File.AppendAllText(Folder["shapes.pat"], "1\n");
        Assert.Contains("other input files", Refused(Grid), StringComparison.Ordinal);
        Folder.Write("sweep.toml", Model.Replace("size = 12", "size = 13", StringComparison.Ordinal));
        Assert.Contains("another model", Refused(Grid), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("e.tau_mem=0.01,0.02,-1", "With e.tau_mem=-1")]
    [InlineData("input.file=shapes.pat,none.pat", "none.pat")]
    [InlineData("late.set.xe.clip=[0,1],[1,0]", "lower bound")]
    [InlineData("monitor.0.file=e.ras,../e.ras", "outside the run's folder")]
    [InlineData("xe.weight=0.1..0.5", "no range of whole numbers")]
    [InlineData("simulation.seed=5..1", "must ascend")]
    [InlineData("simulation.seed=1..3,2", "given twice")]
    [InlineData("xe.weight=0.1,", "empty")]
    [InlineData("weight", "expected NAME.KEY=VALUES")]
    public void NothingRunsIfOneCombinationIsWrong(string vary, string message)
    {
        Assert.Contains(message, Refused([vary]), StringComparison.Ordinal);
        Assert.False(Directory.Exists(Folder["out"]));
    }

    [Fact]
    public void OneCheckpointServesEveryRun()
    {
        Run(Model, "trained", 1, model =>
        {
            model.Simulation.RunUntil(0.02);
            model.Simulation.SaveCheckpoint(Folder["checkpoint"]);
        });
        Assert.Contains("the seed", Refused(["simulation.seed=1,2"], Folder["checkpoint"]), StringComparison.Ordinal);
        Sweep(["late.set.xe.scale=0,0.9"], resume: Folder["checkpoint"]);
        Run(Model, "whole");

        Assert.Equal(Spikes("whole/e.ras").Where(spike => spike.Step >= 200), Spikes("out/run-2/e.ras"));
        Assert.DoesNotContain(Spikes("out/run-1/e.ras"), spike => spike.Step > 350);
    }

    [Fact]
    public void ACellReadsBackAsItsTextAndNeverAsAFormula()
    {
        Assert.Equal("-0.06", SweepTable.Cell("-0.06"));
        Gen.Char["=+-@ ,;\"ab1"]
            .Array[1, 6]
            .Sample(
                letters =>
                {
                    string text = new(letters);
                    string read = Parse($"x,{SweepTable.Cell(text)}")[0][1];
                    Assert.True(read == text || read == $"'{text}");
                    Assert.True(
                        read.TrimStart() is not ['=' or '+' or '-' or '@', ..] || VariedKey.NumberOf(read) is not null
                    );
                },
                seed: "0000000000a1",
                iter: 300
            );
    }

    private static string[][] Parse(string csv)
    {
        using var parser = new TextFieldParser(new StringReader(csv)) { Delimiters = [","], TrimWhiteSpace = false };
        List<string[]> rows = [];
        while (parser.ReadFields() is { } row)
        {
            rows.Add(row);
        }

        return [.. rows];
    }

    private string[][] Table() => Parse(File.ReadAllText(Folder["out/sweep.csv"]));

    private string Refused(string[] vary, string? resume = null)
    {
        var error = Assert.ThrowsAny<SpikeNetException>(() => Sweep(vary, resume: resume));
        Assert.Equal(ExitStatus.BadInput, error.Status);
        return error.Message;
    }

    private string Sweep(string[] vary, int ranks = 1, int jobs = 1, string? resume = null)
    {
        var said = new StringWriter();
        TextWriter shared = TextWriter.Synchronized(said);
        using var signals = new StopSignals();
        var common = new RunSettings(Folder["sweep.toml"], [], Folder["out"], "cpu") { Resume = resume };
        SweepSettings settings = SweepCommand.Read(common, vary, jobs);
        ThreadJob.Run(ranks, communicator => new RankSweep(settings, communicator, signals, shared, shared).Run());
        return said.ToString();
    }
}
