namespace SpikeNet.Tests.Cluster;

public sealed class SignalTests : ClusterTest
{
    [Theory]
    [InlineData("mpich", "TERM")]
    [InlineData("openmpi", "INT")]
    [InlineData("threads", "USR1")]
    public void ASignalToOneRankStopsAllWithACheckpoint(string launcher, string signal)
    {
        CommandResult result = While(Run(launcher, 2, "--checkpoint", Checkpoint, "--duration", Forever), job =>
        {
            Await(job, () => CheckpointStep >= 0);
            Send(signal, RankProcesses()[^1]);
        });
        AssertStopped(result);
    }

    [Fact]
    public void ASignalDuringTheBuildIsKept()
    {
        // The build waits for this input until the test writes it.
        string replay = Folder["replay.ras"],
            spikes = File.ReadAllText(replay);
        File.Delete(replay);
        new Command("mkfifo", replay).Run().Succeeded();
        CommandResult result = While(Run("threads", 1, "--checkpoint", Checkpoint, "--duration", Forever), job =>
        {
            Task<StreamWriter> opened = Task.Run(() =>
                new StreamWriter(new FileStream(replay, FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            );
            Await(job, () => opened.IsCompleted);
            using StreamWriter pipe = opened.Result;
            Send("TERM", job.Id);
            pipe.Write(spikes);
        });
        File.Delete(replay);
        File.WriteAllText(replay, spikes);
        AssertStopped(result);
    }

    private void AssertStopped(CommandResult result)
    {
        Assert.Equal(4, result.Status);
        Assert.Contains($"--resume {Checkpoint}", Assert.Single(Probe.Lines(result.Errors, "stopped")));
        Assert.Equal(Math.Round((double)Record()["end_seconds"]! / 1e-4), CheckpointStep);
        AssertResumesAsIfUnbroken();
    }
}
