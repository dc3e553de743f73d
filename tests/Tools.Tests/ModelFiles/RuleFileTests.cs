using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

public sealed class RuleFileTests : IDisposable
{
    /// <summary>The sources fire in every step, and the weight shows whatever on_interval gives it.</summary>
    private const string Model = """"
        [constants]
        two = 2
        [series]
        ramp = { file = "ramp.txt", interpolate = true }
        [simulation]
        duration = 0.1
        [rule.Shows]
        params = { gain = "two", tau = "50*ms" }
        state = { y_post = 1, tag = "3 * w" }
        equations = """
        da_pre/dt = -a_pre / tau
        dy_post/dt = -y_post / tau
        """
        after_pre = "a_pre += 1"
        interval = 0.1
        on_interval = "w = gain * y_post + 0*H"
        [[group]]
        name = "sources"
        model = "Poisson"
        size = 2
        params = { rate = 1e4 }
        [[group]]
        name = "cells"
        model = "TIF"
        size = 2
        [[connection]]
        name = "plastic"
        from = "sources"
        to = "cells"
        weight = 1e-3
        sparseness = 1
        rule = "Shows"
        signals = { H = { rate_of = "cells", tau = "100 ms", initial = 5 } }
        """";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("rule-learning-off")]
    [InlineData("rule-nearest")]
    [InlineData("rule-orchestrated")]
    [InlineData("rule-signal")]
    [InlineData("rule-voltage")]
    public void ARuleGivesBriansOutput(string name)
    {
        string place = Path.Combine("..", "equations", name);
        using (
            DeclaredModel model = new ModelFile(ReferenceCases.Model(place)).Declare(
                new() { OutputFolder = folder.Path }
            )
        )
        {
            model.Run();
        }

        ReferenceCases.AssertMatchesAuryn(place, folder.Path);
    }

    [Theory]
    [InlineData(2 / Math.E / Math.E, "plastic.learning=true")]
    [InlineData(1e-3, "plastic.learning=false")]
    [InlineData(2 / Math.E, "plastic.tau=0.1")]
    [InlineData(2 / Math.E, "rule.Shows.tau=100 ms")]
    [InlineData(6 / Math.E / Math.E, "rule.Shows.y_post=3")]
    [InlineData(5 / Math.E, "rule.Shows.on_interval=w = H")]
    [InlineData(3e-3, "rule.Shows.on_interval=w = tag + 0*H")]
    [InlineData(0.999, "rule.Shows.on_interval=w = ramp(t) + 0*H")]
    [InlineData(0.999 / Math.E / Math.E, "plastic.gain=ramp(t)")]
    public void SettingsReachTheRule(double weight, string setting)
    {
        using DeclaredModel model = Declare(Model, setting);
        model.Run();

        Assert.Equal(weight, model.Connection("plastic").GetStatistics().Mean, 1e-4 * weight);
    }

    [Fact]
    public void APhaseChangesAParameterAndAMonitorNamesAVariable()
    {
        const string More = """

            [[phase]]
            name = "late"
            start = 0.05
            set = { "plastic.tau" = "25*ms" }
            [[monitor]]
            type = "Weight"
            source = "plastic"
            variable = "tag"
            synapses = [[0, 1]]
            interval = 0.05
            file = "tag.syn"
            """;
        using (DeclaredModel model = Declare(Model + More))
        {
            model.Run();
            Assert.Equal(2 * Math.Exp(-3), model.Connection("plastic").GetStatistics().Mean, 1e-5);
        }

        Assert.Equal("0.050000 3.0000000e-03", File.ReadLines(folder["out/tag.syn"]).Last());
    }

    [Fact]
    public void ACheckpointRefusesAnotherText()
    {
        using (DeclaredModel model = Declare(Model))
        {
            model.Simulation.SaveCheckpoint(folder["state"]);
        }

        using DeclaredModel changed = Declare(Model.Replace("a_pre += 1", "a_pre += 2"));
        Assert.Contains("after_pre", Assert.Throws<InputException>(() => changed.Resume(folder["state"])).Message);
    }

    [Theory]
    [InlineData("-y_post / tau", "-y_post / tua", 12, "tua", "Did you mean 'tau'")]
    [InlineData("-y_post / tau", "a_pre - y_post", 12, "a_pre", "belongs to a source")]
    [InlineData("dy_post/dt", "dtag/dt", 12, "dtag", "changes only in statements")]
    [InlineData("a_pre += 1", "a_pre += w", 14, "w", "after_pre runs once per source")]
    [InlineData("a_pre += 1", "a_pre += * 1", 14, "*", "Expected")]
    [InlineData("gain * y_post", "gain * men_post", 16, "men_post", "Did you mean 'mem_post'")]
    [InlineData("0*H", "0*dopamine", 16, "dopamine", "Unknown name")]
    [InlineData("interval = 0.1", "interval = \"tau / 1e4\"", 15, "tau / 1e4", "at least one step")]
    [InlineData("3 * w", "3 * rand()", 9, "3 * rand()", "first value of 'tag'")]
    public void AMistakeHasTheFileTheLineACaretAndTheCause(
        string right,
        string wrong,
        int line,
        string word,
        string cause
    )
    {
        string[] lines = Assert.Throws<InputException>(() => Declare(Model.Replace(right, wrong))).Message.Split('\n');

        Assert.StartsWith($"{folder["model.toml"]}:{line}: ", lines[0]);
        Assert.Contains(cause, lines[0]);
        Assert.Equal(word, lines[1].Substring(lines[2].IndexOf('^'), lines[2].Count('^')));
    }

    [Theory]
    [InlineData("after_pre", "after_prr", 14, "Did you mean 'after_pre'")]
    [InlineData("rule = \"Shows", "rule = \"Show", 32, "Did you mean 'Shows'")]
    [InlineData("rate_of = \"cells", "rate_of = \"cell", 33, "Did you mean 'cells'")]
    [InlineData("\"100 ms\"", "-1", 33, "tau")]
    [InlineData("{ H =", "{ tau =", 33, "already has a meaning")]
    public void AWrongKeyOrNameIsRefusedWithItsLine(string right, string wrong, int line, string cause)
    {
        string message = Assert.Throws<InputException>(() => Declare(Model.Replace(right, wrong))).Message;

        Assert.StartsWith($"{folder["model.toml"]}:{line}: ", message);
        Assert.Contains(cause, message);
    }

    private DeclaredModel Declare(string text, params string[] settings)
    {
        folder.Write("ramp.txt", "0 0\n1 10\n");
        return new ModelFile(folder.Write("model.toml", text), settings).Declare(
            new() { OutputFolder = folder["out"] }
        );
    }
}
