using System.Globalization;

namespace Auryn.Net.Mpi;

/// <summary>What started this process as a rank, as told by the environment.</summary>
/// <param name="Name">The launcher, for messages.</param>
/// <param name="Rank">This process's number, from 0.</param>
/// <param name="Size">How many processes were started, or null from a launcher that tells only the library.</param>
internal sealed record MpiLauncher(string Name, int Rank, int? Size)
{
    /// <summary>The libraries that this launcher most likely starts.</summary>
    public MpiFamily Family { get; private init; }

    /// <summary>Whether it belongs to no one MPI, so that the other family is worth a try.</summary>
    public bool ServesAnyFamily { get; private init; }

    /// <summary>Whether this is Open MPI's own launcher, with every rank on this machine.</summary>
    public bool IsOpenMpiOnOneNode { get; private init; }

    /// <summary>The launcher of this process, or null if it was started plainly.</summary>
    public static MpiLauncher? Detect() => Detect(Environment.GetEnvironmentVariable);

    public static MpiLauncher? Detect(Func<string, string?> variable)
    {
        bool Has(string name) => !string.IsNullOrEmpty(variable(name));
        int? Number(string name) =>
            int.TryParse(variable(name), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

        // Inside an allocation, mpiexec starts its daemons with srun and the ranks inherit the daemons'
        // Slurm variables. So each MPI's own variables come first.
        if (Number("OMPI_COMM_WORLD_RANK") is { } openMpiRank)
        {
            int? size = Number("OMPI_COMM_WORLD_SIZE");
            return new("Open MPI", openMpiRank, size)
            {
                Family = MpiFamily.OpenMpi,
                IsOpenMpiOnOneNode = size is not null && size == Number("OMPI_COMM_WORLD_LOCAL_SIZE"),
            };
        }

        if (Number("MV2_COMM_WORLD_RANK") is { } mvapichRank)
        {
            return new("MVAPICH", mvapichRank, Number("MV2_COMM_WORLD_SIZE"));
        }

        // Hydra sets PMI_ID, and no size, when it is reached through a port.
        if (Has("MPI_LOCALNRANKS") && (Number("PMI_RANK") ?? Number("PMI_ID")) is { } hydraRank)
        {
            return new(Has("I_MPI_ROOT") ? "Intel MPI" : "MPICH", hydraRank, Number("PMI_SIZE"));
        }

        // A batch script has SLURM_PROCID and SLURM_NTASKS too, but no step. The shell of salloc is a
        // step whose id, 0xfffffffa, is too large to parse.
        if (
            Number("SLURM_STEP_ID") is not null
            && Number("SLURM_PROCID") is { } task
            && Number("SLURM_STEP_NUM_TASKS") is { } tasks
        )
        {
            // A lone task is often a shell, from 'srun --pty bash', whose commands cannot each initialise MPI.
            return tasks == 1
                ? null
                : new("Slurm", task, tasks)
                {
                    Family = Has("PMIX_RANK") ? MpiFamily.OpenMpi : MpiFamily.Mpich,
                    ServesAnyFamily = true,
                };
        }

        if ((Number("PALS_RANKID") ?? Number("ALPS_APP_PE")) is { } crayRank)
        {
            return new("Cray", crayRank, Number("PMI_SIZE")) { ServesAnyFamily = true };
        }

        if (Number("PMI_RANK") is { } pmiRank)
        {
            bool microsoft = Has("PMI_KVS") && Has("PMI_DOMAIN");
            return new(microsoft ? "MS-MPI" : "PMI", pmiRank, Number("PMI_SIZE")) { ServesAnyFamily = !microsoft };
        }

        return Number("PMIX_RANK") is { } pmixRank
            ? new("PMIx", pmixRank, null) { Family = MpiFamily.OpenMpi, ServesAnyFamily = true }
            : null;
    }
}
