using System.Text.Json.Nodes;

namespace SpikeNet.Tests.Cluster;

public sealed class BalanceTests : ClusterTest
{
    [Fact]
    public void BalancingEvensOutTheExamplesEventsAndKeepsItsSpikes()
    {
        string example = Path.Combine(Repository.Root, "examples", "models", "load-balancing", "load-balancing.toml");
        double EventImbalance(string output, params string[] options)
        {
            CommandResult result = Launcher
                .Command(
                    "openmpi",
                    2,
                    Repository.Tool("spikenet"),
                    ["run", example, "--duration", "0.2", "--out", Folder[output], .. options]
                )
                .Run()
                .Succeeded();
            Assert.All(
                ["imbalance", "neurons", "synapses", "events", "update (s)", "propagate (s)", "wait (s)", "memory"],
                column => Assert.Contains(column, result.Output)
            );
            double[] events = [.. Record(output)["ranks"]!.AsArray().Select(rank => (double)rank!["events"]!)];
            return events.Max() / events.Average();
        }

        Assert.InRange(EventImbalance("lopsided"), 1.9, 2);

        // On a busy machine the measured times could be anything, so these stand in for them.
        JsonNode record = Record("lopsided");
        foreach (JsonNode? rank in record["ranks"]!.AsArray())
        {
            (rank!["update_seconds"], rank["propagate_seconds"]) = (0.01, 1e-8 * (double)rank["events"]!);
        }

        Folder.Write("lopsided/run.json", record.ToJsonString());
        Assert.InRange(EventImbalance("balanced", "--balance", Folder["lopsided/run.json"]), 1, 1.05);
        RunFolder.AssertSame(Folder["lopsided"], Folder["balanced"]);
    }

    [Fact]
    public void AFileThatIsNoRunRecordIsRefused()
    {
        CommandResult result = Run("threads", 2, "--balance", Folder.Write("other.json", "{ \"ranks\": 2 }")).Run();
        Assert.Equal(2, result.Status);
        Assert.Contains("other.json: this is not the run.json", result.Errors);
    }
}
