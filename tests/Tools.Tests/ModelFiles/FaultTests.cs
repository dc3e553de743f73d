using System.Text.Json;
using Auryn.Net.ModelFiles;

namespace SpikeNet.Tests;

/// <summary>Models that go wrong without a word in other simulators give the right value or a warning.</summary>
public sealed class FaultTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("fine-step", "group 'cell'", "dt", "rounding")]
    [InlineData("negative-plastic-weights", "connection 'input_cell'", "w_min", "Set a lower w_min")]
    [InlineData("strong-inhibition", "group 'cell'", "dt", "a dt below 2.5E-05 s")]
    [InlineData("adex-reset", "group 'cell'", "e_reset", "refractory_period = 0")]
    [InlineData("saturated-poisson", "group 'cell'", "rate", "Poisson stimulus")]
    [InlineData("current-in-amperes", "stimulus 'Current_cell'", "amplitude", "in volts")]
    public void AFaultGetsOneWarningWithItsPlace(string name, string part, string key, string advice)
    {
        using DeclaredModel model = Run(name);

        Warning warning = Assert.Single(model.Simulation.Network.Warnings.All);
        Assert.Equal(part, warning.Part);
        Assert.Equal(key, warning.Key);
        Assert.Matches($@"{name}\.toml:\d+: {part}: .*{key}", warning.Message);
        Assert.Contains(advice, warning.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("sharp-adex", "cell.delta_t=1e-5", 0)]
    [InlineData("negative-plastic-weights", "connection.0.w_min=-1e-2", 0)]
    [InlineData("strong-inhibition", "simulation.dt=2e-5", 0)]
    [InlineData("fine-step", "simulation.dt=1e-5", 8)]
    public void FollowingTheAdviceGivesTheRightSpikesAndNoWarning(string name, string setting, int spikes)
    {
        using DeclaredModel model = Run(name, setting);

        Assert.Equal(spikes, model.Group("cell").SpikeCount);
        Assert.Empty(model.Simulation.Warnings);
    }

    [Theory]
    [InlineData(3600, 0.68082)]
    [InlineData(600, 0.59254)]
    public void ASlowDecayIsRecordedAtItsClosedForm(double tau, double expected)
    {
        using (DeclaredModel model = Run("slow-decay", $"cell.tau_adapt2={tau}"))
        {
            Assert.Empty(model.Simulation.Warnings);
        }

        float last = 0;
        SeriesFile.Scan(folder["cell.0.state"], (_, values) => last = values[0]);
        Assert.Equal(expected, last, tolerance: 3e-5);
    }

    [Fact]
    public void SavedWeightsAreWithinTheirBounds()
    {
        using DeclaredModel model = Run("saved-out-of-bounds");

        IEnumerable<string> entries = File.ReadLines(folder["w.0.wmat"]).Where(line => !line.StartsWith('%')).Skip(1);
        float[] weights = [.. entries.Select(line => float.Parse(line.Split(' ')[2], provider: null))];
        Assert.Equal(200, weights.Length);
        Assert.All(weights, weight => Assert.InRange(weight, 0, 0.01f));
        Assert.Equal(0.01f, weights.Max());
    }

    [Fact]
    public void TheCommandSaysAWarningOnceAndListsItInTheRecord()
    {
        CommandResult result = Command.Tool("spikenet", "run", PathOf("adex-reset"), "--out", folder.Path).Succeeded();

        using var record = JsonDocument.Parse(File.ReadAllText(folder["run.json"]));
        JsonElement warning = Assert.Single(record.RootElement.GetProperty("warnings").EnumerateArray());
        Assert.Equal("group 'cell'", warning.GetProperty("part").GetString());
        Assert.Equal("e_reset", warning.GetProperty("key").GetString());
        Assert.Single(result.Errors.Split('\n'), $"warning: {warning.GetProperty("message").GetString()}");
    }

    private static string PathOf(string name) =>
        Path.Combine(Repository.Root, "tests", "data", "faults", $"{name}.toml");

    private DeclaredModel Run(string name, params string[] settings)
    {
        DeclaredModel model = new ModelFile(PathOf(name), settings).Declare(new() { OutputFolder = folder.Path });
        model.Run();
        return model;
    }
}
