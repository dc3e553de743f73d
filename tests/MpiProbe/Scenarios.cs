using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace MpiProbe;

/// <summary>Programs that report, a line per fact, what a rank sees under a real launcher.</summary>
internal static class Scenarios
{
    public static void Say(string line) => StandardStreams.Output().WriteLine(line);

    public static string Caught(Action action)
    {
        try
        {
            action();
            return "caught nothing";
        }
        catch (SystemException error)
        {
            return $"caught {error.GetType().Name}";
        }
    }

    /// <summary>Everything that a healthy job can show, since each launch is slow.</summary>
    public static void Survey(Communicator world)
    {
        Say($"rank {world.Rank} of {world.Size}, {world.RankOnNode} of {world.RanksOnNode} on the node");
        Console.WriteLine("through the console");
        Say($"over {world.Description}");

        // Rank 0 sends nothing, and the others far more than a slot holds.
        int[][] all = world.Gather<int>([.. Enumerable.Range(world.Rank, world.Rank * 100_000)]);
        bool IsIntact(int rank) => all[rank].SequenceEqual(Enumerable.Range(rank, rank * 100_000));
        Say($"intact {Enumerable.Range(0, world.Size).All(IsIntact)}");

        int[] spikes = new int[20];
        world.Exchange(Collective.Spikes, spikes);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int step = 0; step < 100; step++)
        {
            world.Exchange(Collective.Spikes, spikes);
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Say($"allocated {allocated}");

        // Both begin as hardware faults, which the runtime's signal handlers turn into exceptions.
        int[]?[] missing = new int[1][];
        Say(Caught(() => spikes[1] = missing[0]!.Length));
        Say(Caught(() => spikes[1] = world.Size / spikes[0]));

        using var process = Process.GetCurrentProcess();
        Assembly[] assemblies = AppDomain.CurrentDomain.GetAssemblies();
        Say($"MPI.NET loaded {assemblies.Any(assembly => assembly.GetName().Name == "MPI")}");
        IEnumerable<string> modules = process.Modules.Cast<ProcessModule>().Select(module => module.ModuleName);
        Say($"libmpi loaded {modules.Any(name => name.StartsWith("libmpi", StringComparison.Ordinal))}");
    }

    /// <summary>Uses each of MPI's collectives once, and once with nothing to send.</summary>
    public static void Collectives(Communicator world)
    {
        int[] ranks = [.. Enumerable.Range(0, world.Size)];
        int[][] gathered = world.Gather<int>([.. Enumerable.Repeat(world.Rank, world.Rank * 10_000)]);
        bool intact = ranks.All(rank => gathered[rank].SequenceEqual(Enumerable.Repeat(rank, rank * 10_000)));
        int[][] dealt = world.AllToAll<int>(Collective.Build, [.. ranks.Select(to => new[] { world.Rank, to })]);
        intact &= ranks.All(from => dealt[from].SequenceEqual([from, world.Rank]));
        intact &= world.Route(new(world.Processes), [2], out ReadOnlySpan<int> sums).IsEmpty;
        intact &= sums.SequenceEqual([2 * world.Size]);
        string place = $"{world.RankOnNode} of {world.RanksOnNode} on the node";
        Say($"rank {world.Rank} of {world.Size}, {place}: {(intact ? "intact" : "damaged")}");
        if (world.Rank == 0)
        {
            Say($"over {world.Description}");
        }
    }

    /// <summary>The last rank fails while the others wait for its spikes.</summary>
    public static void Fail(Communicator world, ExitStatus status)
    {
        if (world.Rank == world.Size - 1)
        {
            throw new SpikeNetException(status, $"Rank {world.Rank} gave up.");
        }

        world.Exchange(Collective.Spikes, [1, 2, 3]);
    }

    /// <summary>Prints the process ids, then each signal that reaches a rank. SIGTERM ends the job.</summary>
    public static void WaitForSignal(Communicator world)
    {
        var received = new ConcurrentQueue<PosixSignal>();
        void Note(PosixSignalContext context)
        {
            context.Cancel = true;
            received.Enqueue(context.Signal);
        }

        var user1 = (PosixSignal)(OperatingSystem.IsLinux() ? 10 : 30);
        using PosixSignalRegistration terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Note),
            interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Note),
            user = PosixSignalRegistration.Create(user1, Note);
        int[] processes = [.. world.Gather([Environment.ProcessId]).Select(ids => ids[0])];
        if (world.Rank == 0)
        {
            Say(string.Join(' ', processes));
        }

        while (true)
        {
            Thread.Sleep(10);
            PosixSignal[] signals =
            [
                .. world
                    .Gather<PosixSignal>(received.TryDequeue(out PosixSignal next) ? [next] : [])
                    .SelectMany(own => own),
            ];
            if (world.Rank == 0)
            {
                Array.ForEach(signals, signal => Say(signal == user1 ? "SIGUSR1" : signal.ToString()));
            }

            if (signals.Contains(PosixSignal.SIGTERM))
            {
                throw new SpikeNetException(ExitStatus.StoppedBySignal, "Told to stop.");
            }
        }
    }
}
