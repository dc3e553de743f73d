using System.Reflection;
using System.Text.Json.Nodes;

namespace SpikeNet.Tests;

public sealed class MemoryPlanTests
{
    private static readonly Dictionary<string, ConnectionOptions> Connections = new()
    {
        ["one weight"] = new(),
        ["drawn weights"] = new() { Weight = Initializer.Uniform(0, 1e-3) },
        ["bitmask"] = new() { Connectivity = Connectivity.Random(0.2) },
        ["many drawn weights"] = new()
        {
            Connectivity = Connectivity.Random(0.2),
            Weight = Initializer.Uniform(0, 1e-3),
        },
        ["dense"] = new() { Matrix = MatrixType.Dense, Rule = Networks.Stdp },
        ["ragged"] = new() { Matrix = MatrixType.SparseIndividualG, MaxRowLength = 300 },
        ["dynamic"] = new() { Matrix = MatrixType.Dynamic },
        ["plastic"] = new() { Rule = Networks.Stdp, Postsynaptic = new ExpCurrent() },
        ["several states"] = new() { Rule = Networks.Consolidation },
        ["short-term"] = new() { Rule = new Stp(), Connectivity = Connectivity.Random(0.005) },
        ["delays"] = new() { Delay = Initializer.Uniform(1e-3, 3e-3) },
        ["plastic with delays"] = new() { Delay = Initializer.Uniform(1e-3, 3e-3), Rule = Networks.Stdp },
        ["few synapses per delay"] = new()
        {
            Connectivity = Connectivity.Random(0.01),
            Delay = Initializer.NormalClipped(1.5e-3, 0.75e-3, 1e-4, 1e-2),
        },
        ["in host memory"] = new() { Rule = Networks.Stdp, Location = MemoryLocation.ZeroCopy },
    };

    public static TheoryData<string> Names => [.. Connections.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void ThePlanIsWithinATenthOfWhatIsAllocated(string name) => Assert.All([1, 3], ranks =>
        {
            using var simulation = new Simulation(
                new() { Device = new GpuDevice(new Idle()), Communicator = Communicator.DryRun(ranks - 1, ranks) }
            );
            NeuronGroup cells = simulation.AddNeurons("cells", 3000, new Tif());
            simulation.Connect("own", cells, cells, Connections[name]);
            long planned = simulation.Plan()[ranks - 1].DeviceMemoryBytes;
            simulation.Runner.Build();

            Assert.InRange((double)planned / simulation.Summarize().Ranks[0].PeakDeviceMemoryBytes, 0.9, 1.1);
        });

    [Fact]
    public void TheCommandPlansWithoutAGpuWhatARunReports()
    {
        using var folder = new TempFolder();
        string model = Path.Combine(Repository.Root, "benchmarks", "networks", "coba.toml");
        JsonNode Plan(string device) =>
            JsonNode.Parse(Command.Tool("spikenet", "plan", model, "--json", "--device", device).Succeeded().Output)!;
        Command
            .Tool("spikenet", "run", model, "--device", "emulated", "--duration", "0.005", "--out", folder.Path)
            .Succeeded();
        JsonNode run = JsonNode.Parse(File.ReadAllText(folder["run.json"]))!;

        double planned = (double)Plan("gpu")["ranks"]![0]!["device_memory_bytes"]!;
        Assert.InRange(planned / (double)run["ranks"]![0]!["peak_device_memory_bytes"]!, 0.9, 1.1);
        Assert.Null(Plan("cpu")["ranks"]![0]!["device_memory_bytes"]);
    }

    /// <summary>Allocates as any device does, and compiles nothing.</summary>
    private sealed record Idle : Emulator
    {
        public override Launcher<TArgument> Substitute<TArgument>(MethodInfo kernel) => (_, _, _, _) => { };
    }
}
