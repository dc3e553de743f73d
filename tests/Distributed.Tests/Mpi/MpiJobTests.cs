namespace SpikeNet.Tests;

public sealed class MpiJobTests
{
    [Theory]
    [InlineData("mpich", 2, "over MPICH ", "MPI.NET loaded True")]
    [InlineData("openmpi", 3, "over Open MPI ", "MPI.NET loaded False")]
    public void RanksFindEachOtherAndTheRuntimeIsUnharmed(string kind, int ranks, string library, string binding)
    {
        CommandResult result = Probe.Under(kind, ranks, "survey").Run().Succeeded();

        Assert.Equal(
            Enumerable.Range(0, ranks).Select(rank => $"rank {rank} of {ranks}, {rank} of {ranks} on the node"),
            Probe.Lines(result.Output, "rank ")
        );
        string[] facts =
        [
            library,
            binding,
            "libmpi loaded True",
            "through the console",
            "intact True",
            "allocated 0",
            "caught NullReferenceException",
            "caught DivideByZeroException",
            "status 0",
        ];
        Assert.All(facts, fact => Assert.Equal(ranks, Probe.Lines(result.Output, fact).Length));
        Assert.Matches(@"over .*\d \(/.*/libmpi.*\)", result.Output);
        Assert.DoesNotContain('\e', result.Output + result.Errors);
    }

    [Fact]
    public void APlainStartLoadsNoMpi()
    {
        Command command = Probe.Plain("survey");
        command.Environment["SPIKENET_MPI_LIBRARY"] = "/missing/libmpi.so";

        string[] lines = command.Run().Succeeded().Output.Split('\n');

        Assert.Contains("rank 0 of 1, 0 of 1 on the node", lines);
        Assert.Contains("MPI.NET loaded False", lines);
        Assert.Contains("libmpi loaded False", lines);
    }

    [Theory]
    [InlineData(1, "error")]
    [InlineData(2, "error")]
    [InlineData(3, "stopped")]
    [InlineData(4, "stopped")]
    public void APlainFailureIsOneLineAndAStatus(int status, string kind)
    {
        CommandResult result = Probe.Plain("fail", $"{status}").Run();
        Assert.Equal((status, $"{kind}: Rank 0 gave up.\n"), (result.Status, result.Errors));
    }

    [Theory]
    [InlineData("mpich", 2)]
    [InlineData("openmpi", 3)]
    public void OneRanksFailureEndsAllWithOneMessage(string kind, int ranks)
    {
        Command command = Probe.Under(kind, ranks, "fail", "2");

        // Lets every rank live to print its status.
        command.Environment["OMPI_MCA_orte_abort_on_non_zero_status"] = "0";
        CommandResult result = command.Run();

        Assert.Equal([$"error: Rank {ranks - 1} gave up."], Probe.Lines(result.Errors, "error"));
        Assert.Equal(Enumerable.Repeat("status 2", ranks), Probe.Lines(result.Output, "status"));
    }

    [Fact]
    public void ASecondJobInOneProcessIsRefused() =>
        Assert.Contains("caught InvalidOperationException", Probe.Under("mpich", 1, "twice").Run().Succeeded().Output);
}
