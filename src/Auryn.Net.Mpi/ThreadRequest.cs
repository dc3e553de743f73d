namespace Auryn.Net.Mpi;

/// <summary>The threads that one process is to run, and what it has to run them with.</summary>
/// <param name="Threads">The ranks in the process.</param>
/// <param name="Cores">The cores that it may use.</param>
/// <param name="MpiAllowsThreads">Whether its MPI provides MPI_THREAD_FUNNELED or more.</param>
internal readonly record struct ThreadRequest(int Threads, int Cores, bool MpiAllowsThreads)
{
    /// <summary>Why a job of these processes cannot run, if it cannot.</summary>
    public static InputException? Refusal(ThreadRequest[] processes)
    {
        int threads = processes[0].Threads;
        int other = Array.FindIndex(processes, process => process.Threads != threads);
        if (other >= 0)
        {
            return new(
                $"Process 0 is to run {threads} thread(s), and process {other} {processes[other].Threads}. "
                    + "Give all the same number, and start more processes on the larger machines."
            );
        }

        return threads > 1 && Array.Exists(processes, process => !process.MpiAllowsThreads)
            ? new(
                "This MPI library allows no threads: it does not provide MPI_THREAD_FUNNELED. "
                    + "Start one process per core, or use a library that was built for threads."
            )
            : null;
    }

    public static string? Warning(ThreadRequest[] processes)
    {
        int bound = Array.FindIndex(processes, process => process.Threads > process.Cores);
        if (bound < 0)
        {
            return null;
        }

        int threads = processes[bound].Threads;
        return $"Process {bound} runs {threads} threads, but may use only {processes[bound].Cores} core(s), so they "
            + $"will wait for each other. If the launcher has bound it, pass --map-by slot:PE={threads} or "
            + $"--bind-to none to Open MPI, -bind-to core:{threads} to MPICH, or --cpus-per-task={threads} to srun.";
    }
}
