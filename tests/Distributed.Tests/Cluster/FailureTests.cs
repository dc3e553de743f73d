namespace SpikeNet.Tests.Cluster;

/// <summary>In each test only rank 1 meets the fault.</summary>
public sealed class FailureTests : ClusterTest
{
    [Theory]
    [MemberData(nameof(Launchers))]
    public void AFullDiskIsNamed(string launcher)
    {
        Directory.CreateDirectory(Folder["out"]);
        File.CreateSymbolicLink(Folder["out/e.1.ras"], "/dev/full");
        AssertEndsWith(1, "e.1.ras", Run(launcher, 2, "--duration", Forever));
    }

    [Theory]
    [MemberData(nameof(Launchers))]
    public void AnUnreadableFileIsNamed(string launcher)
    {
        Run("threads", 2, "--checkpoint", Checkpoint, "--duration", "0.01").Run().Succeeded();
        string file = Assert.Single(Directory.GetFiles(Checkpoint, "rank.1.msgpack", SearchOption.AllDirectories));
        File.WriteAllText(file, "garbage");
        AssertEndsWith(2, file, Run(launcher, 2, "--resume", Checkpoint));
    }

    [Theory]
    [MemberData(nameof(Launchers))]
    public void AnExceptionInAStepEndsAllRanks(string launcher)
    {
        File.AppendAllText(
            Model,
            """
            [[group]]
            name = "wild"
            model = "TIF"
            size = 1
            distribution = { rank = 1 }

            [[connection]]
            from = "drive"
            to = "wild"
            weight = 3e38
            sparseness = 1.0
            """
        );
        AssertEndsWith(1, "group 'wild' has become NaN", Run(launcher, 2, "--duration", Forever));
    }

    private static void AssertEndsWith(int status, string cause, Command job)
    {
        CommandResult result = job.Run();
        string message = Assert.Single(Probe.Lines(result.Errors, "error"));
        Assert.Contains(cause, message);
        Assert.Equal(status, result.Status);
        Assert.DoesNotContain("   at ", result.Errors);
    }
}
