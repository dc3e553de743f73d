using System.Text;
using System.Text.Json;
using Auryn.Net.ModelFiles;
using CsCheck;

namespace SpikeNet.Tests;

public sealed class ModelFileTests : IDisposable
{
    private const string Model = """
        [simulation]
        duration = 0.2

        [[group]]
        name = "e"
        model = "TIF"
        size = 40
        delay = 8e-4
        params = { tau_mem = 20e-3 }
        state = { bg_current = 2e-2, mem = { init = "Normal", mean = -60e-3, sd = 5e-3 } }

        [[connection]]
        name = "ee"
        from = "e"
        to = "e"
        transmitter = "GLUT"
        weight = 0.04
        sparseness = 0.2
        rule = "STDP"
        params = { eta = 1e-3, w_max = 1.0 }
        save = "ee.wmat"

        [[stimulus]]
        type = "Poisson"
        target = "e"
        params = { rate = 2e3, weight = 0.1e-3 }

        [[monitor]]
        type = "Spike"
        source = "e"
        file = "e.ras"

        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("size = 40", "siz = 40", 7, "Did you mean 'size'?")]
    [InlineData("size = 40", "size = -1", 7, "'size' must be greater than 0")]
    [InlineData("size = 40", "size = 4.5", 7, "a whole number")]
    [InlineData("size = 40", "size = \"many\"", 7, "Unknown name 'many'")]
    [InlineData("size = 40", "size = true", 7, "a finite number")]
    [InlineData("size = 40\n", "", 4, "needs the key 'size'")]
    [InlineData("size = 40", "size = 40\nSize = 41", 8, "given twice")]
    [InlineData("\"TIF\"", "\"TIFF\"", 6, "Did you mean 'TIF'?")]
    [InlineData("delay = 8e-4", "delay = 1e-5", 8, "at least one step")]
    [InlineData("delay = 8e-4", "distribution = { rank = 3 }", 4, "only ranks 0 to 0")]
    [InlineData("tau_mem = 20e-3", "tau_men = 20e-3", 9, "Did you mean 'tau_mem'?")]
    [InlineData("tau_mem = 20e-3", "tau_mem = 0", 9, "'tau_mem' must be greater than 0")]
    [InlineData("tau_mem = 20e-3", "tau_mem = nan", 9, "a finite number")]
    [InlineData("bg_current", "bg_curent", 10, "Did you mean 'bg_current'?")]
    [InlineData("sd = 5e-3", "std = 5e-3", 10, "Did you mean 'sd'?")]
    [InlineData("[[group]]", "[group]", 4, "write [[group]]")]
    [InlineData("[[connection]]", "[[conection]]", 12, "Did you mean 'connection'?")]
    [InlineData("to = \"e\"", "to = \"f\"", 15, "Unknown group 'f'")]
    [InlineData("\"GLUT\"", "\"NMDA\"", 16, "no variable g_nmda")]
    [InlineData("weight = 0.04", "weight = 0,04", 17, "decimal comma")]
    [InlineData("sparseness = 0.2", "sparseness = 2", 18, "between 0 and 1")]
    [InlineData("sparseness = 0.2", "load = \"ee.wmat\"", 18, "cannot stand beside 'weight'")]
    [InlineData("weight = 0.04\nsparseness = 0.2", "load = \"none.wmat\"", 17, "does not exist")]
    [InlineData("sparseness = 0.2", "matrix = \"BITMASK_GLOBALG\"", 12, "Use SPARSE_INDIVIDUALG")]
    [InlineData("sparseness = 0.2", "matrix = \"BITMASK_INDIVIDUALG\"", 18, "not one of the eight")]
    [InlineData("sparseness = 0.2", "max_row_length = 0", 12, "maximum row length")]
    [InlineData("eta = 1e-3, ", "", 12, "needs a value for its parameter 'eta'")]
    [InlineData("rule = \"STDP\"\n", "", 19, "Unknown parameter 'eta'")]
    [InlineData("file = \"e.ras\"", "file = \"e.ras\"\nneuron = 3", 32, "Unknown key 'neuron'")]
    [InlineData("file = \"e.ras\"", "file = \"e.ras", 31, "not valid TOML")]
    public void AWrongModelNamesItsLineAndCause(string right, string wrong, int line, string cause)
    {
        Assert.Contains(right, Model, StringComparison.Ordinal);
        string path = folder.Write("model.toml", Model.Replace(right, wrong, StringComparison.Ordinal));

        InputException error = Assert.Throws<InputException>(() => Build(path));

        Assert.Equal((path, line), (error.File, error.Line));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("threads", 3)]
    [InlineData("mpich", 2)]
    [InlineData("openmpi", 3)]
    public void AllRanksTogetherGiveOneMessageAndStatusTwo(string launcher, int ranks)
    {
        string path = folder.Write("model.toml", Model.Replace("size", "siz", StringComparison.Ordinal));

        CommandResult result = Launcher
            .Command(launcher, ranks, Repository.Tool("spikenet"), "run", path, "--out", folder["out"])
            .Run();

        Assert.Equal(2, result.Status);
        Assert.Single(result.Errors.Split('\n'), line =>
            line.Contains($"{path}:7: Unknown key 'siz'", StringComparison.Ordinal)
        );
        Assert.DoesNotContain('\e', result.Errors + result.Output);
        Assert.False(Directory.Exists(folder["out"]));
    }

    [Fact]
    public void AMutatedModelBuildsOrGetsOurOwnError()
    {
        string[] pieces =
        [
            "",
            "\n",
            "[",
            "]",
            "{",
            "}",
            "\"",
            "=",
            ".",
            ",",
            "-",
            "0",
            "9",
            "e",
            "inf",
            "true",
            "1979-05-27",
            "[]",
            "{}",
            "\\u0000",
            "#",
        ];
        Gen.Select(Gen.Int[0, Model.Length - 5], Gen.Int[0, 4], Gen.OneOfConst(pieces))
            .Sample(
                (at, length, piece) =>
                    Assert.True(
                        Record.Exception(() =>
                            Build(folder.Write("model.toml", Model.Remove(at, length).Insert(at, piece)))
                        )
                            is null
                                or InputException { File: not null }
                    ),
                seed: "0000000000001",
                iter: 600,
                threads: 1
            );
    }

    [Theory]
    [InlineData("ee.weight=0.5", "e.tau_mem=0.01")]
    [InlineData("connection.EE.Weight = 0.5", "e.params.tau_mem=1e-2")]
    public void SetChangesKeysAndParameters(string weight, string tau)
    {
        using var model = new DeclaredModel(
            new(
                folder.Write("model.toml", Model),
                [weight, tau, "e.bg_current=0.25", "stimulus.0.rate=7", "ee.matrix=Dynamic"]
            ),
            new()
        );
        Network network = model.Simulation.Network;

        Assert.Equal(0.5, network.Connections[0].GetStatistics().Mean);
        Assert.Equal(MatrixType.Dynamic, network.Connections[0].Store.Matrix.Type);
        Assert.Equal(0.01f, network.Groups[0].GetParameter("tau_mem"));
        Assert.Equal(0.25f, network.Connections[0].Target.State["bg_current", 3]);
        Assert.Equal(7, network.Stimuli[0].GetParameter("rate"));
    }

    [Theory]
    [InlineData("ef.weight=1", "Unknown name 'ef'")]
    [InlineData("e.tau_men=1", "Did you mean 'tau_mem'?")]
    [InlineData("ee.weight=0,5", "decimal comma")]
    [InlineData("weight", "NAME.KEY=VALUE")]
    public void AWrongSettingIsNamed(string setting, string cause)
    {
        InputException error = Assert.Throws<InputException>(() => Build(folder.Write("model.toml", Model), setting));

        Assert.StartsWith($"--set {setting}: ", error.Message, StringComparison.Ordinal);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("e.tau_mem=20", "tau_mem = 20 is in seconds. Did you mean 20e-3?")]
    [InlineData("e.threshold=-50", "threshold = -50 is in volts. Did you mean -50e-3?")]
    [InlineData("e.mem=-60", "mem = -60 is in volts")]
    [InlineData("e.delay=2", "delay = 2 is in seconds")]
    [InlineData("ee.weight=-0.5", "makes the conductance g_ampa negative")]
    [InlineData("ee.weight=6", "above w_max = 1")]
    public void ALikelyMistakeGetsAWarning(string setting, string warning)
    {
        string path = folder.Write("model.toml", Model);
        using DeclaredModel right = new(new(path, []), new()),
            wrong = new(new(path, [setting]), new());

        right.Simulation.Run(0);
        wrong.Simulation.Run(0);

        Assert.Empty(right.Simulation.Warnings);
        Assert.Contains(warning, Assert.Single(wrong.Simulation.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void SettingLoadReplacesTheWeightAndConnectivity()
    {
        folder.Write("one.wmat", "%%MatrixMarket matrix coordinate real general\n40 40 1\n2 3 0.25\n");
        using var model = new DeclaredModel(new(folder.Write("model.toml", Model), ["ee.load=one.wmat"]), new());

        Assert.Equal([(1, 2, 0.25f)], model.Simulation.Network.Connections[0].AllSynapses());
    }

    [Fact]
    public void EncodingLocaleAndSpellingDoNotChangeTheResult()
    {
        string odd = Directory.CreateDirectory(folder["Größe é à"]).FullName;
        string respelt = Model
            .Replace(" = ", "\t=\t", StringComparison.Ordinal)
            .Replace("\"TIF\"", "'tif'", StringComparison.Ordinal)
            .Replace("from", "FROM", StringComparison.Ordinal);
        File.WriteAllText(
            Path.Combine(odd, "model.toml"),
            "# Gewichte für später\r\n" + respelt.ReplaceLineEndings("\r\n"),
            Encoding.Unicode
        );

        Command.Tool("spikenet", "run", folder.Write("model.toml", Model), "--out", folder.Path).Succeeded();
        new Command(Repository.Tool("spikenet"), "run", Path.Combine(odd, "model.toml"), "--out", odd)
        {
            Environment = { ["LC_ALL"] = "de_DE.UTF-8" },
        }
            .Run()
            .Succeeded();

        Assert.All(["e.0.ras", "ee.0.wmat"], (string file) =>
            Assert.Equal(File.ReadAllText(folder[file]), File.ReadAllText(Path.Combine(odd, file)))
        );
    }

    [Fact]
    public void RunJsonAgreesWithTheFilesAndAnEarlierRunLeavesNothing()
    {
        string path = folder.Write("model.toml", Model);
        Command.Tool("spikenet", "run", path, "--out", folder.Path, "--threads", "3").Succeeded();
        CommandResult result = Command
            .Tool("spikenet", "run", path, "--out", folder.Path, "--threads", "2", "--duration", "0.1", "--seed", "5")
            .Succeeded();

        using var document = JsonDocument.Parse(File.ReadAllText(folder["run.json"]));
        JsonElement run = document.RootElement;
        Assert.Equal(
            ["e.0.ras", "e.1.ras", "ee.0.wmat", "ee.1.wmat", "model.toml", "run.json"],
            Directory.GetFiles(folder.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            (0.1, 5, Model),
            (
                run.GetProperty("simulated_seconds").GetDouble(),
                run.GetProperty("seed").GetInt32(),
                run.GetProperty("model_text").GetString()
            )
        );
        Assert.Equal(
            ReferenceCases.Lines(folder.Path, "e.ras").Length / (40 * 0.1),
            run.GetProperty("groups")[0].GetProperty("rate").GetDouble(),
            9
        );
        Assert.Equal(
            ReferenceCases.Lines(folder.Path, "ee.wmat").Length,
            run.GetProperty("ranks").EnumerateArray().Sum(rank => rank.GetProperty("synapses").GetInt32())
        );
        Assert.Contains("e.*.ras", result.Output, StringComparison.Ordinal);
        Assert.Contains("Replacing the run in", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void HelpShowsParametersUnitsAndDefaults() =>
        Assert.Contains(
            "tau_mem = 0.02 s",
            Command.Tool("spikenet", "--help").Succeeded().Output,
            StringComparison.Ordinal
        );

    private void Build(string path, params string[] settings)
    {
        using var model = new DeclaredModel(new(path, settings), new() { OutputFolder = folder["out"] });
        model.Blame(() => model.Simulation.Run(0));
    }
}
