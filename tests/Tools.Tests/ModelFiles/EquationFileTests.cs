using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

public sealed class EquationFileTests : IDisposable
{
    private const string Model = """"
        [constants]
        scale = 2
        [series]
        ramp = { file = "ramp.txt", interpolate = true }
        [simulation]
        duration = "100 ms"
        [neuron.Cell]
        params = { tau = "10*ms", drive = 0 }
        state = { mem = 0 }
        equations = """
        dmem/dt = (drive - mem + g) / tau
        dg/dt = -g / tau
        """
        method = "euler"
        threshold = "mem > 100"
        reset = "mem = 0"
        [[group]]
        name = "cells"
        model = "Cell"
        size = "scale * 2"
        params = { drive = "scale * i" }
        [[connection]]
        from = "cells"
        to = "cells"
        target = "g"
        weight = "i + j"
        connectivity = { init = "Expression", probability = "i != j" }
        """";

    private readonly TempFolder folder = new();

    public static TheoryData<string> Cases =>
        [.. Directory.GetDirectories(CaseFolder, "neuron-*").Select(path => Path.GetFileName(path)).Order()];

    private static string CaseFolder => Path.Combine(Repository.Root, "tests", "data", "equations");

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void ANeuronGivesBriansOutput(string name)
    {
        var file = new ModelFile(Path.Combine(CaseFolder, name, "model.toml"));
        using (DeclaredModel model = file.Declare(new() { OutputFolder = folder.Path }))
        {
            model.Run();
        }

        ReferenceCases.AssertMatchesAuryn(Path.Combine("..", "equations", name), folder.Path);
    }

    [Fact]
    public void RungeKuttaHoldsAVariableWithinTheStepAsTheExactMethodDoes()
    {
        var file = new ModelFile(Path.Combine(CaseFolder, "neuron-held-input", "model.toml"), "neuron.Cell.method=rk4");
        using (DeclaredModel model = file.Declare(new() { OutputFolder = folder.Path }))
        {
            model.Run();
        }

        ReferenceCases.AssertMatchesAuryn(Path.Combine("..", "equations", "neuron-held-input"), folder.Path);
    }

    [Theory]
    [InlineData(6, "")]
    [InlineData(9, "constants.scale=3")]
    [InlineData(7, "cells.drive=[1, 3, 5, 7]")]
    [InlineData(2, "cells.drive=2000 mV")]
    [InlineData(12, "cells.drive=i*ramp(t)")]
    [InlineData(4, "cells.drive={ file = 'ramp.txt' }")]
    [InlineData(12, "neuron.Cell.equations=dmem/dt = (2*drive - mem)/tau; g : 1")]
    public void ExpressionsStandWhereNumbersDo(double potential, string setting)
    {
        using DeclaredModel model = Declare(Model, setting);
        model.Run();

        Assert.Equal(potential, model.Neurons("cells").State["mem", 3], 0.01);
        Assert.Equal(0.1, model.Simulation.Time);
    }

    [Theory]
    [InlineData("mem + g)", "mem + gg)", 11, "gg", "Unknown name 'gg'")]
    [InlineData("dg/dt = -g / tau", "g = h\nh = 2*g", 13, "g", "g -> h -> g")]
    [InlineData("dg/dt", "dmem/dt", 12, "dmem", "'mem' is defined twice")]
    [InlineData("dg/dt", "tau", 12, "tau", "a parameter too")]
    [InlineData("dg/dt", "tau*dg/dt", 12, "*", "nothing else on the left")]
    [InlineData("-g / tau", "-g / tau : 1 (event-driven)", 12, "event-driven", "not supported")]
    [InlineData("-g / tau", "-g / tau : volt + 2", 12, ": volt + 2", "Expected a unit")]
    [InlineData("-g / tau", "t - lastspike", 12, "lastspike", "not supported")]
    [InlineData("-g / tau", "xi**2", 12, "dg", "only be added")]
    [InlineData("-g / tau", "ramp", 12, "ramp", "write ramp(t)")]
    [InlineData("-g / tau\n\"\"\"\nmethod = \"euler", "-g*g\n\"\"\"\nmethod = \"exact", 12, "dg", "exact needs linear")]
    [InlineData("-g / tau\n\"\"\"\nmethod = \"", "-g*g\n\"\"\"\nmethod = \"exponential_", 12, "dg", "linear in 'g'")]
    [InlineData("-g / tau\n\"\"\"\nmethod = \"euler", "xi\n\"\"\"\nmethod = \"rk4", 12, "dg", "needs the method euler")]
    [InlineData("\"euler", "\"heun", 14, "heun", "not supported")]
    [InlineData("mem > 100", "mem", 15, "mem", "must be a condition")]
    [InlineData("\"mem = 0", "\"men = 0", 16, "men", "Did you mean 'mem'")]
    [InlineData("\"mem = 0", "\"tau = 0", 16, "tau", "cannot be set")]
    [InlineData("scale * i", "scale * j", 21, "j", "cannot be used here")]
    [InlineData("scale * i", "2*mem", 21, "2*mem", "reads a variable")]
    [InlineData("i + j", "i + t", 26, "t", "cannot be used here")]
    [InlineData("i != j", "sqrt(i - j)", 27, "sqrt(i - j)", "NaN, with i = 0, with j = 1")]
    public void AMistakeHasTheFileTheLineACaretAndTheCause(
        string right,
        string wrong,
        int line,
        string word,
        string cause
    )
    {
        var error = Assert.Throws<InputException>(() =>
        {
            using DeclaredModel model = Declare(Model.Replace(right, wrong));
            model.Run();
        });
        string[] lines = error.Message.Split('\n');

        Assert.StartsWith($"{folder["model.toml"]}:{line}: ", lines[0]);
        Assert.Contains(cause, lines[0]);
        Assert.Equal(word, lines[1].Substring(lines[2].IndexOf('^'), lines[2].Count('^')));
    }

    [Theory]
    [InlineData("cells.tau=0", "division by 0; tau = 0")]
    [InlineData("cells.tua=1", "Did you mean 'tau'")]
    [InlineData("cells.drive=[1, 2]", "lists 2 values, but there are 4")]
    [InlineData("cells.state.men=1", "Did you mean 'mem'")]
    [InlineData("connection.0.target=drive", "is a parameter")]
    public void AWrongValueIsRefusedBeforeTheFirstStep(string setting, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Declare(Model, setting)).Message);

    [Fact]
    public void PoissonGroupsAndStimuliTakeExpressionsAndSeries()
    {
        const string Inputs = """

            [[group]]
            name = "inputs"
            model = "Poisson"
            size = 2
            params = { rate = "i * (t < 9.95*ms) / dt" }
            [[stimulus]]
            type = "Current"
            target = "cells"
            params = { amplitude = { file = "ramp.txt" } }
            """;
        using DeclaredModel model = Declare(Model + Inputs);
        model.Run();

        Assert.Equal(100, model.Group("inputs").SpikeCount);
        Assert.Equal(6 + 4, model.Neurons("cells").State["mem", 3], 0.01);
    }

    private DeclaredModel Declare(string text, string setting = "")
    {
        folder.Write("ramp.txt", "0 0\n0.01 4\n");
        var file = new ModelFile(folder.Write("model.toml", text), setting == "" ? [] : [setting]);
        return file.Declare(new() { OutputFolder = folder["out"] });
    }
}
