using Auryn.Net.Mpi;

namespace SpikeNet.Tests;

public sealed class ThreadsInRanksTests
{
    [Theory]
    [InlineData("mpich", "1", ", shared memory")]
    [InlineData("openmpi", "0", "")]
    public void TwoProcessesOfTwoThreadsAreFourRanks(string kind, string sharesMemory, string carrier)
    {
        Command command = Probe.Under(kind, 2, "collectives", "2");
        command.Environment[NodeMemory.Variable] = sharesMemory;

        string output = command.Run().Succeeded().Output;

        Assert.Equal(
            Enumerable.Range(0, 4).Select(rank => $"rank {rank} of 4, {rank} of 4 on the node: intact"),
            Probe.Lines(output, "rank ")
        );
        Assert.EndsWith($", 2 threads in each process{carrier}", Assert.Single(Probe.Lines(output, "over ")));
    }

    [Fact]
    public void AProcessThatIsBoundToOneCoreGetsAWarning()
    {
        Command command = Launcher.Command("mpich", 2, "taskset", "-c", "0", Repository.Tool("MpiProbe"), "idle", "2");
        string warning = Assert.Single(Probe.Lines(command.Run().Succeeded().Errors, "warning"));
        Assert.Contains("runs 2 threads, but may use only 1 core(s)", warning);
    }

    [Fact]
    public void UnequalThreadsAndALibraryWithoutThreadsAreRefused()
    {
        var two = new ThreadRequest(Threads: 2, Cores: 2, MpiAllowsThreads: true);
        ThreadRequest forbidden = two with { MpiAllowsThreads = false };

        Assert.Null(ThreadRequest.Refusal([two, two]));
        Assert.Null(ThreadRequest.Warning([two, two]));
        Assert.Null(ThreadRequest.Refusal([forbidden with { Threads = 1 }]));
        Assert.Contains("and process 1 3.", ThreadRequest.Refusal([two, two with { Threads = 3 }])?.Message);
        Assert.Contains("MPI_THREAD_FUNNELED", ThreadRequest.Refusal([two, forbidden])?.Message);
    }
}
