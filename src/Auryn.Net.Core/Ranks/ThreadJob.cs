using System.Runtime.ExceptionServices;

namespace Auryn.Net;

/// <summary>Runs several ranks as threads of this process, with no MPI.</summary>
public static class ThreadJob
{
    /// <summary>
    /// Runs <paramref name="program"/> once per rank and waits for all. If any fails, all end and the first failure is
    /// thrown.
    /// </summary>
    public static void Run(int ranks, Action<Communicator> program)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(ranks, 1);
        var thrown = new Exception?[ranks];
        void RunProgram(Communicator communicator)
        {
            try
            {
                program(communicator);
            }
            catch (Exception error) when (!communicator.HasFailed)
            {
                thrown[communicator.Rank] = error;
                throw;
            }
        }

        SpikeNetException?[] failures = RunTeam(new Team(new LoneLink(), ranks), RunProgram);

        // The original exception keeps its type and stack; the other ranks only hold a copy of its message.
        for (int rank = 0; rank < ranks; rank++)
        {
            if (thrown[rank] is { } error && (failures[rank]!.InnerException == error || failures[rank] == error))
            {
                ExceptionDispatchInfo.Throw(error);
            }
        }

        if (failures[0] is { } failure)
        {
            throw failure;
        }
    }

    /// <summary>Runs the ranks of this process, the first on this thread. Returns how each has ended.</summary>
    internal static SpikeNetException?[] RunTeam(Team team, Action<Communicator> program)
    {
        var failures = new SpikeNetException?[team.Threads];
        Communicator[] ranks = [.. failures.Select((_, thread) => new Communicator(team, thread))];
        void RunRank(int thread) => failures[thread] = ranks[thread].RunToEnd(program);
        Thread Start(int thread)
        {
            var started = new Thread(() => RunRank(thread)) { Name = $"rank {ranks[thread].Rank}" };
            started.Start();
            return started;
        }

        List<Thread> others = [];
        try
        {
            others.AddRange(Enumerable.Range(1, team.Threads - 1).Select(Start));
        }
        catch (OutOfMemoryException error)
        {
            failures[0] = team.Break(new($"The system allows no more than {others.Count + 1} threads.", error));
        }

        if (failures[0] is null)
        {
            RunRank(0);
        }

        others.ForEach(thread => thread.Join());
        return failures;
    }
}
