using System.Runtime.Versioning;

namespace SpikeNet.Tests.Cluster;

/// <summary>Runs examples/slurm.sbatch with stand-ins for srun and scontrol.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class SlurmScriptTests : ClusterTest
{
    private static string Script => Path.Combine(Repository.Root, "examples", "slurm.sbatch");

    [Fact]
    public void AJobQueuesItselfAgainUntilItIsDone()
    {
        StandIn("srun", $"shift 2; exec mpiexec.mpich -n 2 '{Repository.Tool("spikenet")}' \"$@\"");
        StandIn("scontrol", "echo \"$@\" >> requests");
        While(Batch(Forever), job =>
            {
                Await(job, () => CheckpointStep >= 0);
                Send("USR1", RankProcesses()[0]);
            })
            .Succeeded();
        Assert.Equal(["requeue 77"], File.ReadLines(Folder["requests"]));

        // A job that fails must not take the last one's run.json for its own.
        Assert.Equal(2, Batch("-1").Run().Status);
        string end = FormattableString.Invariant($"{(CheckpointStep + 1000) * 1e-4:F4}");
        Batch(end).Run().Succeeded();
        Assert.NotEqual(0, (double)Record()["start_seconds"]!);
        Assert.Single(File.ReadLines(Folder["requests"]));
        AssertAsIfUnbroken("--duration", end);
    }

    [Fact]
    public void TheManualShowsThisScript() =>
        Assert.Contains(File.ReadAllText(Script), File.ReadAllText(Path.Combine(Repository.Root, "docs", "slurm.md")));

    private void StandIn(string name, string line) =>
        File.SetUnixFileMode(
            Folder.Write(name, $"#!/bin/sh\n{line}\n"),
            UnixFileMode.UserRead | UnixFileMode.UserExecute
        );

    private Command Batch(string duration) =>
        new("bash", Script, Model, "--duration", duration)
        {
            Folder = Folder.Path,
            Environment =
            {
                ["PATH"] = $"{Folder.Path}:{Environment.GetEnvironmentVariable("PATH")}",
                ["SLURM_JOB_ID"] = "77",
            },
        };
}
