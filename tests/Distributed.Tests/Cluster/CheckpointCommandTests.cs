using System.Xml.Linq;

namespace SpikeNet.Tests.Cluster;

public sealed class CheckpointCommandTests : ClusterTest
{
    [Fact]
    public void AVersionOneCheckpointStillResumes()
    {
        Directory.CreateDirectory(Folder["out"]);
        foreach (string file in Directory.GetFiles(Path.Combine(KeptCheckpoint, "recorded")))
        {
            File.Copy(file, Folder[$"out/{Path.GetFileName(file)}"]);
        }

        Run("threads", 3, "--resume", Path.Combine(KeptCheckpoint, "checkpoint")).Run().Succeeded();
        RunFolder.AssertSame(Path.Combine(KeptCheckpoint, "expected"), Folder["out"]);
    }

    [Fact]
    public void TwoRanksOfOneMpiGoOnAsThreeOfTheOtherAndTheReportJoinsTheTrace()
    {
        Run("mpich", 2, "--checkpoint", Checkpoint, "--duration", "0.0533").Run().Succeeded();
        Run("openmpi", 3, "--resume", Checkpoint, "--checkpoint", Checkpoint, "--duration", "0.09").Run().Succeeded();
        Assert.Equal(0.0533, (double)Record()["start_seconds"]!);
        Run("threads", 2, "--resume", Checkpoint).Run().Succeeded();
        AssertAsIfUnbroken();

        string Trace(string output)
        {
            Command.Tool("spikenet", "report", Folder[output]).Succeeded();
            XElement section = XDocument
                .Load(Folder[$"{output}/report.html"])
                .Descendants("section")
                .Single(part => part.Element("h2")!.Value == "State traces");
            return string.Concat(
                Assert
                    .Single(section.Descendants("figure"))
                    .Descendants()
                    .Attributes()
                    .Where(shape => shape.Name.LocalName is "points" or "d")
            );
        }

        Assert.Equal(2, Directory.GetFiles(Folder["out"], "cell.*.state").Length);
        Assert.NotEmpty(Trace("unbroken"));
        Assert.Equal(Trace("unbroken"), Trace("out"));
    }

    [Fact]
    public void ARunThatForgotToResumeSetsTheEarlierWorkAside()
    {
        Run("threads", 2, "--checkpoint", Checkpoint, "--duration", "0.1").Run().Succeeded();
        string warning = Run("threads", 1, "--checkpoint", Checkpoint, "--duration", "0.01", "--quiet")
            .Run()
            .Succeeded()
            .Errors;
        Assert.Contains($"--resume {Checkpoint}/earlier-1 --out {Folder["out/earlier-1"]}", warning);
        Assert.Equal(100, CheckpointStep);

        Command
            .Tool("spikenet", "run", Model, "--resume", $"{Checkpoint}/earlier-1", "--out", Folder["out/earlier-1"])
            .Succeeded();
        Command.Tool("spikenet", "run", Model, "--out", Folder["unbroken"]).Succeeded();
        RunFolder.AssertSame(Folder["unbroken"], Folder["out/earlier-1"]);
    }

    [Fact]
    public void SwitchingLearningOffIsANewParameter()
    {
        Run("threads", 2, "--checkpoint", Checkpoint, "--duration", "0.05").Run().Succeeded();
        SortedDictionary<string, string[]> before = RunFolder.Read(Folder["out"]);
        string[] frozen = ["--resume", Checkpoint, "--set", "stdp.learning=false"];
        CommandResult refused = Run("threads", 2, frozen).Run();
        Assert.Equal(2, refused.Status);
        Assert.Contains("the learning of connection 'stdp'", refused.Errors);

        Run("threads", 2, [.. frozen, "--new-parameters"]).Run().Succeeded();
        SortedDictionary<string, string[]> after = RunFolder.Read(Folder["out"]);
        Assert.Equal(before["stdp.wmat"], after["stdp.wmat"]);
        Assert.NotEqual(before["triplet.wmat"], after["triplet.wmat"]);
    }
}
