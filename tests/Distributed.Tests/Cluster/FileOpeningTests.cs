namespace SpikeNet.Tests.Cluster;

/// <summary>Counts opens, since those of a large job stall a parallel file system.</summary>
public sealed class FileOpeningTests : ClusterTest
{
    [Theory]
    [InlineData(16, 16, 4 * 16)]
    [InlineData(16, 5, 4 * (16 + 5))]
    [InlineData(5, 16, 4 * 16)]
    public void EachFileOfASetIsReadByOneRank(int files, int ranks, int limit)
    {
        Run("threads", files, "--duration", "0.01").Run().Succeeded();
        Directory.Move(Folder["out"], Folder["first"]);
        string[] load = ["--set", "triplet.load=first/triplet.wmat", "--set", "slow.load=first/slow.wmat"];

        string[] opens = OpensOf(ranks, load);

        Assert.InRange(opens.Count(open => open.Contains("first/triplet.")), files, limit);
        Assert.InRange(opens.Count(open => open.Contains("first/slow.state2.")), files, limit);
        AssertAsIfUnbroken(load);
    }

    [Theory]
    [InlineData(16, 17)]
    [InlineData(7, 2)]
    public void EachFileOfACheckpointIsOpenedOnce(int before, int after)
    {
        Run("threads", before, "--duration", "0.05", "--checkpoint", Checkpoint).Run().Succeeded();

        string[] opens = OpensOf(after, "--resume", Checkpoint);

        Assert.Equal(before + after, opens.Count(open => open.Contains(".msgpack")));
        AssertAsIfUnbroken();
    }

    private string[] OpensOf(int ranks, params string[] options)
    {
        string[] trace = ["-f", "--seccomp-bpf", "-e", "trace=open,openat", "-o", Folder["opens"]];
        string[] run = [Repository.Tool("spikenet"), "run", Model, "--out", Folder["out"], "--threads", $"{ranks}"];
        new Command("strace", [.. trace, .. run, .. options]).Run().Succeeded();
        return File.ReadAllLines(Folder["opens"]);
    }
}
