namespace SpikeNet.Tests.Cluster;

/// <summary>Jobs whose two processes have different command lines.</summary>
public sealed class MixedJobTests : ClusterTest
{
    [Theory]
    [InlineData("mpich", "--seed", "5", "the seed: [7] on rank 0, but [5] on rank 1")]
    [InlineData("openmpi", "--set", "e.bg_current=0.02", "'state' of group 4 ('e'): [{ bg_current = 0.01 }] on rank 0")]
    [InlineData("mpich", "--checkpoint", "elsewhere", "--checkpoint: [not given] on rank 0, but [given] on rank 1")]
    public void RanksWithDifferentOptionsAreRefused(string launcher, string option, string value, string expected)
    {
        CommandResult result = Run(launcher, 1, [":", .. Second(Model), option, value]).Run();
        Assert.Equal(2, result.Status);
        Assert.Contains(expected, Assert.Single(Probe.Lines(result.Errors, "error")));
        Assert.False(Directory.Exists(Folder["out"]));
    }

    [Fact]
    public void AStaleCopyOfAnInputIsRefused()
    {
        Directory.CreateDirectory(Folder["node"]);
        foreach (string file in Directory.GetFiles(Folder.Path))
        {
            File.Copy(file, Folder[$"node/{Path.GetFileName(file)}"]);
        }

        File.AppendAllText(Folder["node/model.toml"], "# A comment is no difference.\n");
        File.AppendAllText(Folder["node/patterns.pat"], "\n7\n");
        CommandResult result = Run("mpich", 1, [":", .. Second(Folder["node/model.toml"])]).Run();
        Assert.Equal(2, result.Status);
        Assert.Contains("the contents of patterns.pat", result.Errors);
    }

    [Fact]
    public void WithNoMpiEachProcessRunsAloneAndReportsForItself()
    {
        string[] second = ["-n", "1", Repository.Tool("spikenet"), "run", Model, "--out", Folder["other"]];
        CommandResult result = Run("mpich", 1, ["--no-mpi", ":", .. second, "--no-mpi", "--seed", "5"])
            .Run()
            .Succeeded();
        Assert.Single(Record()["ranks"]!.AsArray());
        Assert.Equal(5, (int)Record("other")["seed"]!);
        Assert.Equal(2, result.Output.Split("imbalance", StringSplitOptions.None).Length - 1);
        AssertAsIfUnbroken();
    }

    [Fact]
    public void AKilledRunLeavesNothingInTheTemporaryFolder()
    {
        Command command = Run("threads", 1, "--checkpoint", Checkpoint, "--duration", Forever);
        command.Environment["TMPDIR"] = Directory.CreateDirectory(Folder["tmp"]).FullName;
        While(command, job =>
        {
            Await(job, () => CheckpointStep >= 0);
            job.Kill();
        });
        Assert.Empty(Directory.GetFileSystemEntries(Folder["tmp"]));
    }

    private string[] Second(string model) =>
        ["-n", "1", Repository.Tool("spikenet"), "run", model, "--out", Folder["out"]];
}
