namespace SpikeNet.Tests;

public sealed class OutputFolderTests : IDisposable
{
    private const string Model = """
        simulation = { duration = 0.03 }
        group = [{ name = "e", model = "TIF", size = 10 }]
        connection = [
          { name = "a", from = "e", to = "e", weight = 0.1, save = "a.wmat" },
          { name = "b", from = "e", to = "e", weight = 0.2 },
        ]
        monitor = [
          { type = "Spike", source = "e", file = "e.ras" },
          { name = "rate", type = "PopulationRate", source = "e", file = "e.rate" },
          { type = "WeightSnapshot", source = "a", file = "s.wmat", interval = 0.01 },
          { name = "other", type = "WeightSnapshot", source = "b", file = "t.wmat", interval = 1 },
        ]
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a.save=e.ras")]
    [InlineData("b.save=./a.wmat")]
    [InlineData("rate.file=e.0.ras")]
    [InlineData("other.file=s.wmat")]
    public void TwoOutputsOfOneNameAreRefused(string setting)
    {
        CommandResult result = Run("--set", setting);

        Assert.Equal(2, result.Status);
        Assert.Contains("Give each a file of its own", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void WeightsThatCannotBeSavedShowBeforeTheFirstStep()
    {
        CommandResult result = Run("--set", "a.save=../model.toml/a.wmat");

        Assert.Equal(1, result.Status);
        Assert.Contains("a.0.wmat: the file cannot be written", result.Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder["out"]));
    }

    [Fact]
    public void AnEarlierRunsSnapshotsAreSetAsideWithItsCheckpointOrElseNamed()
    {
        string[] Snapshots(string path) =>
            [
                .. Directory
                    .GetFiles(folder[path], "s.*")
                    .Select(file => Path.GetFileName(file))
                    .Order(StringComparer.Ordinal),
            ];
        Run("--checkpoint", folder["state"]).Succeeded();
        Run("--checkpoint", folder["state"], "--duration", "0.015").Succeeded();

        Assert.Equal(
            ["s.t0.01s.0.wmat", "s.t0.02s.0.wmat", "s.t0.03s.0.wmat", "s.t0s.0.wmat"],
            Snapshots("out/earlier-1")
        );
        Assert.Equal(["s.t0.01s.0.wmat", "s.t0s.0.wmat"], Snapshots("out"));
        Assert.Contains("weight snapshots of an earlier run", Run().Succeeded().Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void AWholeFileBesideANewSetIsNamed()
    {
        Run("--set", "a.save_whole=true").Succeeded();

        Assert.Contains("names both an older file and the set", Run().Succeeded().Errors, StringComparison.Ordinal);
    }

    private CommandResult Run(params string[] options) =>
        Command.Tool("spikenet", ["run", folder.Write("model.toml", Model), "--out", folder["out"], .. options]);
}
