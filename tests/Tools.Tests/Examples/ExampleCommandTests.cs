namespace SpikeNet.Tests.Examples;

public sealed class ExampleCommandTests : ExampleTest
{
    private static readonly string[] Names =
    [
        "adaptive-neuron",
        "assembly-recall",
        "brunel",
        "coba",
        "delayed-reward",
        "hodgkin-huxley",
        "inhibitory-plasticity",
        "load-balancing",
        "microcircuit",
        "orchestrated",
        "save-and-reload",
        "synfire-chain",
    ];

    [Fact]
    public void WithoutANameItDescribesEachExampleAndWritesNothing()
    {
        string[] lines = Spikenet("example").Succeeded().Output.TrimEnd().Split('\n');
        Assert.Equal(Names, lines.Select(line => line.Split(' ')[0]));
        Assert.All(lines, line => Assert.Matches(@"^\S+  +[A-Z].+\.$", line));
        Assert.Empty(Directory.GetFileSystemEntries(Folder.Path));
    }

    [Fact]
    public void AllExamplesFitInOneFolderWithTheirData()
    {
        foreach (string name in Names)
        {
            Assert.Contains(
                $"\n  spikenet run {name}.toml ",
                Spikenet($"example {name}").Succeeded().Output,
                StringComparison.Ordinal
            );
        }

        string[] sources =
        [
            .. Names.SelectMany(name => Directory.GetFiles(Path.Combine(Repository.Root, "examples", "models", name))),
        ];
        Assert.Equal(sources.Length, Directory.GetFileSystemEntries(Folder.Path).Length);
        Assert.All(sources, source =>
            Assert.Equal(File.ReadAllBytes(source), File.ReadAllBytes(Folder[Path.GetFileName(source)]))
        );
    }

    [Fact]
    public void AMissingFileIsRestoredUnlessAnotherWasChanged()
    {
        Spikenet("example Synfire-Chain").Succeeded();
        File.Delete(Folder["synfire-chain.toml"]);
        Spikenet("example synfire-chain").Succeeded();
        Assert.True(File.Exists(Folder["synfire-chain.toml"]));

        // The edit keeps the length, so only the content tells.
        string edited = File.ReadAllText(Folder["synfire-chain.pat"])
            .Replace("\n1\n", "\n7\n", StringComparison.Ordinal);
        Folder.Write("synfire-chain.pat", edited);
        File.Delete(Folder["synfire-chain.toml"]);
        CommandResult refused = Spikenet("example synfire-chain");
        Assert.Equal(2, refused.Status);
        Assert.Contains("synfire-chain.pat exists and differs", refused.Errors, StringComparison.Ordinal);
        Assert.Equal(edited, File.ReadAllText(Folder["synfire-chain.pat"]));
        Assert.False(File.Exists(Folder["synfire-chain.toml"]));
    }

    [Fact]
    public void AMisspeltNameIsAnsweredWithTheNearest()
    {
        CommandResult refused = Spikenet("example brunnel");
        Assert.Equal(2, refused.Status);
        Assert.Contains("brunel", refused.Errors, StringComparison.Ordinal);
    }
}
