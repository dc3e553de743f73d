using Auryn.Net.Mpi;

namespace SpikeNet.Tests;

public sealed class MpiLauncherTests
{
    private const string Batch = "SLURM_JOB_ID=7 SLURM_NTASKS=8 SLURM_PROCID=0 SLURM_LOCALID=0";
    private const string Step = "SLURM_JOB_ID=7 SLURM_NTASKS=8 SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=2 SLURM_PROCID=1";
    private const string OpenMpi = "OMPI_COMM_WORLD_RANK=3 OMPI_COMM_WORLD_SIZE=4 PMIX_RANK=3";
    private const string Hydra = "PMI_RANK=3 PMI_SIZE=4 MPI_LOCALNRANKS=2";

    [Theory]
    [InlineData(OpenMpi, "Open MPI", 3, 4)]
    [InlineData(Hydra, "MPICH", 3, 4)]
    [InlineData("PMI_ID=3 MPI_LOCALNRANKS=2", "MPICH", 3, null)]
    [InlineData($"{Hydra} I_MPI_ROOT=/opt/intel", "Intel MPI", 3, 4)]
    [InlineData("MV2_COMM_WORLD_RANK=3 MV2_COMM_WORLD_SIZE=4", "MVAPICH", 3, 4)]
    [InlineData("PALS_RANKID=3 PMI_RANK=3 PMI_SIZE=4", "Cray", 3, 4)]
    [InlineData("ALPS_APP_PE=3", "Cray", 3, null)]
    [InlineData("PMI_RANK=3 PMI_SIZE=4 PMI_KVS=a PMI_DOMAIN=b", "MS-MPI", 3, 4)]
    [InlineData("PMI_RANK=3 PMI_SIZE=4", "PMI", 3, 4)]
    [InlineData("PMIX_RANK=3", "PMIx", 3, null)]
    [InlineData(Step, "Slurm", 1, 2)]
    [InlineData($"{Step} PMI_RANK=1 PMI_SIZE=2", "Slurm", 1, 2)]
    [InlineData($"{Step} PMIX_RANK=1", "Slurm", 1, 2)]
    [InlineData($"{Step} {OpenMpi}", "Open MPI", 3, 4)]
    [InlineData($"{Step} {Hydra}", "MPICH", 3, 4)]
    [InlineData($"{Batch} {Hydra}", "MPICH", 3, 4)]
    public void TellsTheLauncherFromItsVariables(string variables, string name, int rank, int? size)
    {
        MpiLauncher? launcher = Detect(variables);
        Assert.Equal((name, rank, size), (launcher?.Name, launcher?.Rank, launcher?.Size));
    }

    [Theory]
    [InlineData("")]
    [InlineData(Batch)]
    [InlineData($"{Batch} SLURM_MPI_TYPE=pmix I_MPI_ROOT=/opt/intel OMPI_MCA_pml=ucx")]
    [InlineData($"{Batch} SLURM_STEP_ID=4294967290 SLURM_STEP_NUM_TASKS=8")]
    [InlineData($"{Batch} SLURM_STEP_ID=0 SLURM_STEP_NUM_TASKS=1 PMI_RANK=0 PMI_SIZE=1")]
    [InlineData("OMPI_COMM_WORLD_RANK= PMI_RANK=-1 PMIX_RANK=x")]
    public void APlainProcessHasNoLauncher(string variables) => Assert.Null(Detect(variables));

    [Theory]
    [InlineData(OpenMpi, true, false)]
    [InlineData(Hydra, false, false)]
    [InlineData($"{Step} PMI_RANK=1 PMI_SIZE=2", false, true)]
    [InlineData($"{Step} PMIX_RANK=1", true, true)]
    public void TheLauncherPicksTheFamily(string variables, bool openMpiFirst, bool either)
    {
        MpiLauncher launcher = Detect(variables)!;
        Assert.Equal((openMpiFirst, either), (launcher.Family == MpiFamily.OpenMpi, launcher.ServesAnyFamily));
    }

    [Theory]
    [InlineData($"{OpenMpi} OMPI_COMM_WORLD_LOCAL_SIZE=4", true)]
    [InlineData($"{OpenMpi} OMPI_COMM_WORLD_LOCAL_SIZE=2", false)]
    [InlineData("OMPI_COMM_WORLD_RANK=0", false)]
    public void OnlyAJobOnOneNodeMayDoWithoutTheNetwork(string variables, bool expected) =>
        Assert.Equal(expected, Detect(variables)!.IsOpenMpiOnOneNode);

    private static MpiLauncher? Detect(string variables) =>
        MpiLauncher.Detect(
            variables
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1])
                .GetValueOrDefault
        );
}
