namespace SpikeNet.Tests;

public sealed class ReferenceTests
{
    public static TheoryData<string> Cases => ReferenceCases.Names;

    [Theory]
    [MemberData(nameof(Cases))]
    public void CaseGivesAurynsOutputInOneProcessAndTheSameOnThreeMpiRanks(string name)
    {
        using TempFolder alone = new(),
            shared = new();
        Command.Tool("spikenet", "run", ReferenceCases.Model(name), "--out", alone.Path).Succeeded();
        Launcher
            .Command("openmpi", 3, Repository.Tool("spikenet"), "run", ReferenceCases.Model(name), "--out", shared.Path)
            .Run()
            .Succeeded();

        ReferenceCases.AssertMatchesAuryn(name, alone.Path);
        foreach (
            string file in Directory
                .GetFiles(Repository.Reference($"{name}/expected"))
                .Select(file => Path.GetFileName(file))
        )
        {
            Assert.Equal(ReferenceCases.Lines(alone.Path, file), ReferenceCases.Lines(shared.Path, file));
        }
    }

    [Fact]
    public void AllTwentyTwoCasesArePresent() => Assert.Equal(22, Cases.Count);
}
