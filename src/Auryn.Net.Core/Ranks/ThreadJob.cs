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
        var board = new Board(ranks);
        var thrown = new Exception?[ranks];
        var failures = new SpikeNetException?[ranks];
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

        void RunRank(int rank)
        {
            Communicator communicator = ranks == 1 ? Communicator.OneRank() : new ThreadCommunicator(rank, board);
            failures[rank] = communicator.RunToEnd(RunProgram);
        }

        Thread[] others =
        [
            .. Enumerable.Range(1, ranks - 1).Select(rank => new Thread(() => RunRank(rank)) { Name = $"rank {rank}" }),
        ];
        Array.ForEach(others, thread => thread.Start());
        RunRank(0);
        Array.ForEach(others, thread => thread.Join());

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

    /// <summary>Two sets of slots, used in turn, so that one wait per exchange is enough.</summary>
    private sealed class Board(int ranks)
    {
        private const int Spacing = 16;
        private readonly long[] rounds = new long[(ranks + 1) * Spacing];

        public int Ranks => ranks;

        public int[][] Slots { get; } = [.. Enumerable.Range(0, 2 * ranks).Select(_ => new int[4096])];

        /// <summary>The last round that a rank has posted, on a cache line of its own.</summary>
        public ref long Round(int rank) => ref rounds[(rank + 1) * Spacing];
    }

    private sealed class ThreadCommunicator(int rank, Board board) : Communicator(rank, board.Ranks)
    {
        private const int SpinsBeforeYielding = 50;
        private const int SpinsBeforeSleeping = 20_000;
        private long round;

        internal override bool IsOneProcess => true;

        internal override string Description => "threads";

        private protected override void AllGather(ReadOnlySpan<int> own, Span<int> all)
        {
            round++;
            int side = (int)(round & 1) * Size;
            if (board.Slots[side + Rank].Length < own.Length)
            {
                board.Slots[side + Rank] = new int[2 * own.Length];
            }

            own.CopyTo(board.Slots[side + Rank]);
            Volatile.Write(ref board.Round(Rank), round);
            for (int other = 0; other < Size; other++)
            {
                WaitFor(other);
                board.Slots[side + other].AsSpan(0, own.Length).CopyTo(all[(other * own.Length)..]);
            }
        }

        /// <summary>
        /// Yielding lets more ranks than cores make progress; sleeping spares the core during a long build.
        /// </summary>
        private void WaitFor(int other)
        {
            for (int spins = 0; Volatile.Read(ref board.Round(other)) < round; spins++)
            {
                if (spins < SpinsBeforeYielding)
                {
                    Thread.SpinWait(1);
                }
                else if (spins < SpinsBeforeSleeping)
                {
                    Thread.Yield();
                }
                else
                {
                    Thread.Sleep(1);
                }
            }
        }
    }
}
