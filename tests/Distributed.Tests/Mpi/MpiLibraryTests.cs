using Auryn.Net.Mpi;

namespace SpikeNet.Tests;

public sealed class MpiLibraryTests
{
    private const string Variable = "SPIKENET_MPI_LIBRARY";

    [Fact]
    public void TheLibraryOfAnotherLauncherStopsTheJobBeforeItRuns()
    {
        Command command = Probe.Under("openmpi", 2, "survey");
        command.Environment[Variable] = "libmpich.so.12";

        CommandResult result = command.Run();

        Assert.Equal(2, result.Status);
        Assert.Matches(
            "Open MPI launcher started 2 processes, but MPICH .* sees 1",
            Assert.Single(Probe.Lines(result.Errors, "error"))
        );
        Assert.Empty(Probe.Lines(result.Output, "rank"));
    }

    [Fact]
    public void SrunWithoutPmiIsExplained()
    {
        Command command = Probe.Plain("survey");
        (
            command.Environment["SLURM_STEP_ID"],
            command.Environment["SLURM_PROCID"],
            command.Environment["SLURM_STEP_NUM_TASKS"]
        ) = ("0", "0", "4");

        CommandResult result = command.Run();

        Assert.Equal(2, result.Status);
        Assert.Matches("^error: The Slurm launcher started 4 processes, .* sees 1, .*--mpi=pmi2", result.Errors);
    }

    [Theory]
    [InlineData("/missing/libmpi.so", "No such file")]
    [InlineData("libm.so.6", "is no MPI library")]
    public void AWrongPathIsExplained(string path, string cause)
    {
        Command command = Probe.Under("mpich", 1, "survey");
        command.Environment[Variable] = path;

        CommandResult result = command.Run();

        Assert.Equal(2, result.Status);
        Assert.Matches($"^error: {Variable}: .*{path}.*{cause}", result.Errors);
    }

    // tests/real-cluster.sh runs a real library with this interface. Debian has none.
    [Theory]
    [InlineData("libmpi_abi.so.1", 1, 5, "Standard")]
    [InlineData("libmpi.so.40", -1, 5, "OpenMpi")]
    [InlineData("renamed.so", 2, 6, "has version 2 of MPI's standard ABI")]
    [InlineData("libmpi_abi.so.0", 1, 4, "has a draft of MPI's standard ABI")]
    [InlineData("libmpi_abi.so", -1, 4, "has a draft of MPI's standard ABI")]
    public void TheStandardAbiIsToldFromTheLibraryThatItRestsOn(string name, int abi, int mpi, string expected)
    {
        using var folder = new TempFolder();
        string source = folder.Write(
            "library.c",
            $$"""
            int ompi_mpi_comm_world;
            int MPI_Init() { return 0; }
            int MPI_Abi_get_version(int* major, int* minor) { *major = {{abi}}; return *minor = 0; }
            int MPI_Get_version(int* major, int* minor) { *major = {{mpi}}; return *minor = 0; }
            """
        );
        new Command("clang", "-shared", "-fPIC", "-o", folder[name], source).Run().Succeeded();

        string outcome = "";
        Exception? refusal = Record.Exception(() => outcome = $"{MpiLibrary.Load(folder[name]).Family}");

        Assert.Contains(expected, refusal?.Message ?? outcome);
    }

    [Fact]
    public void LibrariesAreListedOnceEachAndABrokenOneIsNamed()
    {
        using var folder = new TempFolder();
        string broken = folder.Write("libmpi.so.12", "not a library");
        Command command = Probe.Plain("libraries");
        command.Environment["LD_LIBRARY_PATH"] = folder.Path;

        string output = command.Run().Succeeded().Output;

        Assert.Single(Probe.Lines(output, "MPICH "));
        Assert.Single(Probe.Lines(output, "Open MPI "));
        Assert.Single(Probe.Lines(output, $"Could not load '{broken}'"));
    }
}
