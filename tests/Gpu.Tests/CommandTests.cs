using Auryn.Net.ModelFiles;
using SpikeNet.Cli;

namespace SpikeNet.Tests;

public sealed class CommandTests
{
    private const string Recurrent = """
        [simulation]
        duration = 0.1

        [[group]]
        name = "e"
        model = "TIF"
        size = 301

        [[connection]]
        name = "ee"
        from = "e"
        to = "e"
        weight = 0.05
        sparseness = 0.1
        rule = "STDP"
        params = { eta = 1e-3, w_max = 0.2 }
        save = "ee.wmat"

        [[stimulus]]
        type = "Poisson"
        target = "e"
        params = { rate = 10e3, weight = 0.1e-3 }

        [[monitor]]
        type = "Spike"
        source = "e"
        file = "e.ras"
        """;

    public static TheoryData<string> Cases => ReferenceCases.Names;

    /// <summary>They lie beside the reference cases.</summary>
    public static TheoryData<string> EquationCases =>
        [
            .. Directory
                .GetDirectories(Repository.Reference(Path.Combine("..", "equations")))
                .Select(folder => Path.Combine("..", "equations", Path.GetFileName(folder)))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Cases))]
    [MemberData(nameof(EquationCases))]
    public void ACaseGivesTheExpectedOutputAndTheCpuEnginesBytes(string name)
    {
        using var cpu = new TempFolder();
        using var emulated = new TempFolder();
        RunHere(ReferenceCases.Model(name), cpu, "cpu");

        Assert.Contains("GPU emulated on the CPU", RunHere(ReferenceCases.Model(name), emulated, "emulated"));
        ReferenceCases.AssertMatchesAuryn(name, emulated.Path);
        Assert.Equal(FilesIn(cpu), FilesIn(emulated));
    }

    /// <summary>Mesa takes milliseconds to launch a kernel, so a case runs to its end only on request.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    [MemberData(nameof(EquationCases))]
    public void ACaseGivesTheCpuEnginesBitsOnMesa(string name)
    {
        double longest = Environment.GetEnvironmentVariable("SPIKENET_TEST_WHOLE_CASES") is null
            ? 0.02
            : double.MaxValue;
        Dictionary<string, long[]> Outcome(Device device)
        {
            using var folder = new TempFolder();
            var file = new ModelFile(ReferenceCases.Model(name));
            using DeclaredModel model = file.Declare(new() { Device = device, OutputFolder = folder.Path });
            model.Simulation.Run(Math.Min(model.Duration!.Value, longest));
            return BothEngines.WithFiles(BothEngines.StateOf(model.Simulation), folder);
        }

        BothEngines.AssertSame(Outcome(new CpuDevice()), Outcome(Mesa.Device()));
    }

    [Theory]
    [InlineData("mpich", "emulated")]
    [InlineData("openmpi", "opencl")]
    public void RecurrentPlasticNetworkOnTwoMpiRanksWithADeviceEachEqualsOneCpu(string launcher, string device)
    {
        using TempFolder cpu = new(),
            emulated = new();
        string model = cpu.Write("model.toml", Recurrent);
        Command.Tool("spikenet", "run", model, "--out", cpu.Path).Succeeded();
        CommandResult run = Launcher
            .Command(launcher, 2, Repository.Tool("spikenet"), "run", model, "--out", emulated.Path, "--device", device)
            .Run()
            .Succeeded();

        Assert.Contains("Rank 0, number 0 on", run.Errors);
        Assert.Contains("Rank 1, number 1 on", run.Errors);
        Assert.True(ReferenceCases.Lines(cpu.Path, "ee.wmat").DistinctBy(synapse => synapse[2]).Count() > 1000);
        Assert.All(["e.ras", "ee.wmat"], file =>
            Assert.Equal(ReferenceCases.Lines(cpu.Path, file), ReferenceCases.Lines(emulated.Path, file))
        );
    }

    [Fact]
    public void AskingForAGpuWhereNoneIsVisibleIsAnError()
    {
        using var folder = new TempFolder();
        CommandResult run = WithoutGpus(
            "run",
            folder.Write("model.toml", Recurrent),
            "--out",
            folder.Path,
            "--device",
            "gpu"
        );

        Assert.Equal(2, run.Status);
        Assert.Contains("sees 0 GPU(s) under CUDA_VISIBLE_DEVICES=-1", run.Errors);
        Assert.Empty(Directory.GetFiles(folder.Path, "*.ras"));
    }

    [Fact]
    public void DoctorDescribesTheMachineAndChecksTheEmulator()
    {
        string report = WithoutGpus("doctor").Succeeded().Output;

        Assert.Matches(@"Vectors +(\d+ bits|none)", report);
        Assert.Matches("MPI +.*MPI", report);
        Assert.Matches("GPUs +none found", report);
        Assert.Matches(@"\(\d{3,} spikes\):\s+Emulated +identical", report);
    }

    [Fact]
    public void CpuRunNeedsNoGpuAssembly()
    {
        using TempFolder install = new(),
            output = new();
        foreach (
            string file in Directory
                .GetFiles(AppContext.BaseDirectory)
                .Where(file =>
                    Path.GetFileName(file) is not ("ILGPU.dll" or "Auryn.Net.Gpu.dll" or "spikenet.deps.json")
                )
        )
        {
            File.Copy(file, install[Path.GetFileName(file)]);
        }

        new Command(install["spikenet"], "run", output.Write("model.toml", Recurrent), "--out", output.Path)
            .Run()
            .Succeeded();
        Assert.NotEmpty(ReferenceCases.Lines(output.Path, "e.ras"));
    }

    /// <summary>
    /// Runs a model file in this process, since a new one would spend seconds starting ILGPU. Returns the summary.
    /// </summary>
    private static string RunHere(string model, TempFolder folder, string device)
    {
        using var signals = new StopSignals();
        using var output = new StringWriter();
        ThreadJob.Run(1, ranks =>
            new RankRun(
                new(model, [], folder.Path, device),
                new(model, []),
                ranks,
                signals,
                output,
                TextWriter.Null
            ).Run()
        );
        return output.ToString();
    }

    private static CommandResult WithoutGpus(params string[] arguments)
    {
        using var noDrivers = new TempFolder();
        return new Command(Repository.Tool("spikenet"), arguments)
        {
            Environment = { ["CUDA_VISIBLE_DEVICES"] = "-1", ["OCL_ICD_VENDORS"] = noDrivers.Path },
        }.Run();
    }

    private static (string, string)[] FilesIn(TempFolder folder) =>
        [
            .. Directory
                .GetFiles(folder.Path)
                .Where(file => Path.GetFileName(file) != "run.json")
                .Order()
                .Select(file => (Path.GetFileName(file), File.ReadAllText(file))),
        ];
}
