using System.Runtime.CompilerServices;

namespace Auryn.Net.Mpi;

/// <summary>Runs a program as one rank of a job that mpiexec or srun started.</summary>
public static class MpiJob
{
    private const int MillisecondsForRankZero = 2000;
    private const int MillisecondsToLeaveBarrier = 250;

    /// <summary>
    /// Runs <paramref name="program"/> on this process's rank. With no launcher that is the only rank, and no MPI
    /// is needed. If any rank fails, all end and rank 0 prints the failure to standard error.
    /// </summary>
    /// <returns>The <see cref="ExitStatus"/> to return from Main, the same on every rank.</returns>
    /// <exception cref="InvalidOperationException">
    /// MPI was started before in this process, which it allows only once.
    /// </exception>
    public static int Run(Action<Communicator> program) => Run(1, program);

    /// <summary>
    /// As <see cref="Run(Action{Communicator})"/>, with several ranks in each process, as threads. So a machine needs
    /// only one process, and receives each spike once. Process p has the ranks from <c>p * threads</c> on.
    /// </summary>
    /// <param name="threads">The ranks in each process, which must be the same in all.</param>
    /// <param name="program">What each rank runs.</param>
    public static int Run(int threads, Action<Communicator> program)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threads, 1);
        ArgumentNullException.ThrowIfNull(program);
        return MpiLauncher.Detect() is { } launcher
            ? RunLaunched(launcher, threads, program)
            : RunAlone(threads, program);
    }

    /// <summary>Runs all ranks in this process, even if a launcher started it.</summary>
    internal static int RunAlone(int threads, Action<Communicator> program) =>
        Report(ThreadJob.RunTeam(new Team(new LoneLink(), threads), program)[0], rank: 0);

    // Not inlined, so that a plain start compiles and loads none of this.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int RunLaunched(MpiLauncher launcher, int threads, Action<Communicator> program)
    {
        MpiLibrary library;
        try
        {
            library = LibrarySearch.For(launcher);
        }
        catch (InputException error)
        {
            return Refuse(launcher, error);
        }

        if (library.WasInitialised)
        {
            throw new InvalidOperationException(
                "MPI can start only once in a process. Run all simulations inside one call of MpiJob.Run."
            );
        }

        if (launcher.IsOpenMpiOnOneNode)
        {
            OpenMpiBinding.UseSharedMemoryOnly();
        }

        // Open MPI hands each rank a pseudo-terminal, to which Console would send escape codes.
        if (!Console.IsOutputRedirected)
        {
            Console.SetOut(StandardStreams.Output());
        }

        var binding = MpiBinding.For(library);
        (int rank, int size) = Initialise(binding);

        // A library that cannot talk to the launcher makes each process rank 0 of 1, all writing the same files.
        if (launcher.Size is not null && launcher.Size != size)
        {
            binding.Finalise();
            return Refuse(launcher, Mismatch(launcher, library, size));
        }

        using var link = new MpiLink(library, binding, rank, size);
        int status = RunRanks(link, binding, threads, program);

        // A launcher kills the job when the first rank exits with an error, and MPI_Finalize need not wait for rank 0.
        binding.Barrier();
        if (library.Family == MpiFamily.Mpich && link.ProcessesOnNode < size)
        {
            // MPICH 4.0 over UCX hangs in MPI_Finalize if a process still in the barrier answers another's farewell:
            // that one then stops listening, and never answers in turn.
            Thread.Sleep(MillisecondsToLeaveBarrier);
        }

        binding.Finalise();
        return status;
    }

    private static int RunRanks(MpiLink link, MpiBinding binding, int threads, Action<Communicator> program)
    {
        var request = new ThreadRequest(threads, Environment.ProcessorCount, binding.AllowsThreads);
        ThreadRequest[] requests = link.Gather(request);
        if (ThreadRequest.Refusal(requests) is { } refusal)
        {
            return Report(refusal, link.Process);
        }

        if (link.Process == 0 && ThreadRequest.Warning(requests) is { } warning)
        {
            StandardStreams.Errors().WriteLine($"warning: {warning}");
        }

        var team = new Team(link, threads);
        SpikeNetException? failure = ThreadJob.RunTeam(team, program)[0];
        if (team.Failure is { } untold)
        {
            Print(untold);
            binding.Abort((int)untold.Status);
        }

        return Report(failure, link.Process);
    }

    private static (int Rank, int Size) Initialise(MpiBinding binding)
    {
        using var handlers = new SavedSignalHandlers();
        return binding.Initialise();
    }

    private static InputException Mismatch(MpiLauncher launcher, MpiLibrary library, int size)
    {
        string remedy =
            launcher.Name == "Slurm"
                ? "Give srun the --mpi=pmi2 or --mpi=pmix that this library was built for"
                : "Use this library's own mpiexec";
        return new(
            $"The {launcher.Name} launcher started {launcher.Size} processes, but {library.Description} sees {size}, "
                + "so the two do not belong together. "
                + $"{remedy}, or set {LibrarySearch.Variable} to the path of the launcher's library."
        );
    }

    /// <summary>
    /// Ends a job whose ranks cannot reach each other, so that they can give rank 0 only time to print.
    /// </summary>
    private static int Refuse(MpiLauncher launcher, InputException error)
    {
        if (launcher.Rank != 0)
        {
            Thread.Sleep(MillisecondsForRankZero);
        }

        return Report(error, launcher.Rank);
    }

    private static int Report(SpikeNetException? failure, int rank)
    {
        if (failure is not null && rank == 0)
        {
            Print(failure);
        }

        return (int)(failure?.Status ?? ExitStatus.Done);
    }

    private static void Print(SpikeNetException failure)
    {
        string kind = failure.Status is ExitStatus.StoppedByChecker or ExitStatus.StoppedBySignal ? "stopped" : "error";
        try
        {
            StandardStreams.Errors().WriteLine($"{kind}: {failure.Message}");
        }
        catch (IOException)
        {
            // The log may be on the full disk that caused the failure. The exit status still tells.
        }
    }
}
