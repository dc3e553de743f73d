namespace SpikeNet.Tests.Cluster;

/// <summary>Two processes of two threads, whose spikes pass through MPI's collectives as between machines.</summary>
public sealed class ExchangeTests : ClusterTest
{
    [Theory]
    [InlineData("mpich", "targets")]
    [InlineData("openmpi", "targets")]
    [InlineData("openmpi", "all")]
    public void ThreadsInProcessesGiveTheFilesOfOneRank(string launcher, string recipients)
    {
        Job(launcher, recipients, "--duration", "0.03").Run().Succeeded();

        Assert.Equal(4, Record()["ranks"]!.AsArray().Count);
        AssertAsIfUnbroken("--duration", "0.03");
    }

    [Fact]
    public void AThreadThatFailsWhileSpikesAreRoutedEndsAll()
    {
        Directory.CreateDirectory(Folder["out"]);
        File.CreateSymbolicLink(Folder["out/e.3.ras"], "/dev/full");

        CommandResult result = Job("openmpi", "targets", "--duration", Forever).Run();

        Assert.Contains("e.3.ras", Assert.Single(Probe.Lines(result.Errors, "error")));
        Assert.Equal(1, result.Status);
    }

    private Command Job(string launcher, string recipients, params string[] options)
    {
        Command job = Run(launcher, 2, ["--threads", "2", "--send-spikes", recipients, .. options]);
        job.Environment[Auryn.Net.Mpi.NodeMemory.Variable] = "0";
        return job;
    }
}
