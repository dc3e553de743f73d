using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SpikeNet.Tests.Examples;

public sealed class MicrocircuitTests : ExampleTest
{
    /// <summary>What NEST 3.8 gives for the whole circuit, in Hz.</summary>
    private static readonly double[] Rates = [0.954, 2.987, 4.170, 5.696, 7.960, 8.482, 1.087, 7.655];

    [Fact]
    public void ScaledDownItKeepsItsRatesAndItsReportDescribesEachPopulation()
    {
        const string Small = "--set constants.neurons=0.15 --set constants.inputs=0.5";
        Assert.Contains(Small, Spikenet("example microcircuit").Succeeded().Output, StringComparison.Ordinal);
        CommandResult run = Spikenet($"run microcircuit.toml {Small} --duration 1 --out out").Succeeded();
        Assert.Matches(@"Building 22,4[\d,]+ synapses: 0% done", run.Errors);
        Assert.DoesNotContain("warning:", run.Errors, StringComparison.Ordinal);
        JsonNode record = JsonNode.Parse(File.ReadAllText(Folder["out/run.json"]))!;
        JsonNode plan = JsonNode.Parse(Spikenet($"plan microcircuit.toml {Small} --json").Succeeded().Output)!;
        double peak = (double)record["ranks"]![0]!["peak_memory_bytes"]!;
        Assert.InRange((double)plan["ranks"]![0]!["memory_bytes"]! / peak, 0.9, 1.1);

        JsonArray groups = record["groups"]!.AsArray();
        Assert.Equal(Rates.Length, groups.Count);
        Assert.All(groups.Zip(Rates), pair =>
            Assert.InRange((double)pair.First!["spikes"]! / (int)pair.First["size"]! / pair.Second, 0.65, 1.35)
        );

        Assert.DoesNotContain("warning:", Spikenet("report out").Succeeded().Errors, StringComparison.Ordinal);
        string page = File.ReadAllText(Folder["out/report.html"]);
        Assert.Contains("<h3>All groups</h3>", page, StringComparison.Ordinal);
        Assert.All(["CV of inter-spike intervals", "correlation of spike counts"], axis =>
            Assert.InRange(Regex.Count(page, $"<text[^>]*>{axis}"), Rates.Length, int.MaxValue)
        );
    }

    [Fact]
    public void TheWholeCircuitIsRefusedAtOnceWhereItDoesNotFit()
    {
        Spikenet("example microcircuit").Succeeded();
        CommandResult run = Spikenet("run microcircuit.toml --memory-limit 1 --out out");
        Assert.Equal(2, run.Status);
        Assert.Matches(@"needs about (1\.[89]|2)[\d.]* GB, but the limit is 1 GB", run.Errors);
        Assert.DoesNotContain("Building", run.Errors, StringComparison.Ordinal);
    }
}
