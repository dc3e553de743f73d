using System.Text.Json.Nodes;

namespace SpikeNet.Tests.Cluster;

public sealed class PlanCommandTests : ClusterTest
{
    [Theory]
    [InlineData("brunel", 1)]
    [InlineData("brunel", 2)]
    [InlineData("brunel-stdp", 1)]
    [InlineData("triplet", 1)]
    [InlineData("triplet", 2)]
    public void ThePlanIsWithinFifteenPercentOfThePeakMemory(string network, int ranks)
    {
        string model = Path.Combine(Repository.Root, "benchmarks", "networks", $"{network}.toml");
        Launcher
            .Command(
                ranks == 1 ? "threads" : "openmpi",
                ranks,
                Repository.Tool("spikenet"),
                "run",
                model,
                "--duration",
                "0.02",
                "--out",
                Folder["out"]
            )
            .Run()
            .Succeeded();
        Assert.All(Plan(model, "--ranks", $"{ranks}")["ranks"]!.AsArray(), planned =>
            AssertConfirms(planned!, Record()["ranks"]![(int)planned!["rank"]!]!, "peak_memory_bytes")
        );
    }

    [Fact]
    public void OneShareOfAHugeJobConfirmsItsPlan()
    {
        string model = Folder.Write(
            "huge.toml",
            """
            group = [{ name = "e", model = "TIF", size = 10_000_000 }]
            connection = [{ from = "e", to = "e", weight = 0.1, sparseness = 1e-3 }]
            """
        );
        JsonNode plan = Plan(model, "--ranks", "4096", "--build", "4095");
        Assert.Equal(1e11, plan["ranks"]!.AsArray().Sum(rank => (double)rank!["synapses"]!), 1e7);
        AssertConfirms(plan["ranks"]![4095]!, plan["built"]!, "memory_bytes");
        Assert.InRange((double)plan["exchange"]!["bytes_per_simulated_second"]!, 4e8, 8e8);
    }

    [Fact]
    public void AJobMayUseNearlyAllOfItsAllocation()
    {
        // The runtime takes this variable, in hexadecimal, as it would a control group's limit: 10^9 bytes.
        Command job = Run("threads", 1, "--set", "drive.size=2000000000");
        job.Environment["DOTNET_GCTotalPhysicalMemory"] = "3B9ACA00";
        Folder.Write(
            "model.toml",
            "simulation = { duration = 1 }\ngroup = [{ name = \"drive\", model = \"TIF\", size = 1 }]"
        );
        CommandResult result = job.Run();
        Assert.Equal(2, result.Status);
        Assert.Contains($"the limit is {ByteSize.Of(0.95e9)}", result.Errors);
    }

    private static JsonNode Plan(params string[] arguments) =>
        JsonNode.Parse(Command.Tool("spikenet", ["plan", .. arguments, "--json"]).Succeeded().Output)!;

    private static void AssertConfirms(JsonNode planned, JsonNode measured, string memory)
    {
        Assert.Equal((long)planned["neurons"]!, (long)measured["neurons"]!);
        Assert.InRange((double)planned["synapses"]! / (double)measured["synapses"]!, 0.995, 1.005);
        Assert.InRange((double)planned["memory_bytes"]! / (double)measured[memory]!, 0.85, 1.15);
    }
}
