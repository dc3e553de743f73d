namespace SpikeNet.Tests.Cluster;

public sealed class KillTests : ClusterTest
{
    [Theory]
    [MemberData(nameof(Launchers))]
    public void AKilledRankEndsTheJobAndLeavesACheckpoint(string launcher)
    {
        var random = new Random(launcher.Length);

        // The first job dies before any periodic checkpoint. The others spend most of their time writing them.
        for (int round = 0; round < 4; round++)
        {
            long before = CheckpointStep;
            string[] options = round == 0 ? [] : ["--resume", Checkpoint, "--checkpoint-every", "0.0037"];
            CommandResult result = While(
                Run(launcher, 2, ["--checkpoint", Checkpoint, "--duration", Forever, .. options]),
                job =>
                {
                    Await(job, () => CheckpointStep > before);
                    int[] ranks = RankProcesses();
                    Thread.Sleep(random.Next(200));
                    Send("KILL", ranks[random.Next(ranks.Length)]);
                }
            );
            Assert.NotEqual(0, result.Status);
            Assert.True(SpinWait.SpinUntil(() => RankProcesses().Length == 0, Hang), "A rank outlives the job.");
        }

        AssertResumesAsIfUnbroken();
    }
}
