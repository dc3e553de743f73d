namespace SpikeNet.Tests;

/// <summary>
/// Runs a job whose processes are threads that share no board, so that all traffic takes the ways that it takes between
/// machines. It counts the words that reach each.
/// </summary>
internal sealed class ImitatedProcesses(int processes, int threads = 1)
{
    private readonly int[][][] posts = new int[processes][][];
    private readonly long[] received = new long[processes];

    /// <summary>The words that have reached the process of a rank.</summary>
    public long WordsTo(int rank) => received[rank / threads];

    /// <summary>Returns how each rank has ended. A hang fails the test.</summary>
    public SpikeNetException?[] Run(Action<Communicator> program)
    {
        using var meeting = new Barrier(processes);
        SpikeNetException?[] RunProcess(int process) =>
            ThreadJob.RunTeam(new Team(new Wire(this, meeting, process), threads), program);
        Task<SpikeNetException?[]> Start(int process) =>
            Task.Factory.StartNew(
                () => RunProcess(process),
                default,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        Task<SpikeNetException?[]>[] running = [.. Enumerable.Range(0, processes).Select(Start)];
        Assert.True(Task.WaitAll(running, TimeSpan.FromMinutes(3)), "The job hangs.");
        return [.. running.SelectMany(process => process.Result)];
    }

    public void Succeed(Action<Communicator> program) =>
        Assert.All(Run(program), failure => Assert.True(failure is null, failure?.Message));

    private sealed class Wire(ImitatedProcesses job, Barrier meeting, int process) : Link(process, job.posts.Length)
    {
        public override string Description => "imitated processes";

        public override void AllGather(ReadOnlySpan<int> own, Span<int> all) => Fill(all, Broadcast(own));

        public override void AllGather(ReadOnlySpan<int> own, Parcels all) => Fill(all, Broadcast(own));

        public override void Sum(ReadOnlySpan<int> own, Span<int> sums)
        {
            sums.Clear();
            foreach (int[] values in Broadcast(own))
            {
                Assert.Equal(sums.Length, values.Length);
                System.Numerics.Tensors.TensorPrimitives.Add(sums, values, sums);
            }

            job.received[Process] += sums.Length;
        }

        public override void AllToAll(ReadOnlySpan<int> sent, Span<int> received) =>
            Fill(received, Swap([.. sent.ToArray().Chunk(1)]));

        public override void AllToAll(Parcels sent, Parcels received) =>
            Fill(received, Swap([.. Enumerable.Range(0, Processes).Select(to => sent[to].ToArray())]));

        private int[][] Broadcast(ReadOnlySpan<int> own) => Swap([.. Enumerable.Repeat(own.ToArray(), Processes)]);

        private int[][] Swap(int[][] toEach)
        {
            job.posts[Process] = toEach;
            meeting.SignalAndWait();
            int[][] fromEach = [.. job.posts.Select(post => post[Process])];
            meeting.SignalAndWait();
            return fromEach;
        }

        private void Fill(Span<int> words, int[][] fromEach)
        {
            for (int from = 0; from < Processes; from++)
            {
                Assert.Equal(words.Length / Processes, fromEach[from].Length);
                fromEach[from].CopyTo(words[(from * fromEach[from].Length)..]);
            }

            job.received[Process] += words.Length;
        }

        private void Fill(Parcels parcels, int[][] fromEach)
        {
            for (int from = 0; from < Processes; from++)
            {
                Assert.Equal(parcels.Counts[from], fromEach[from].Length);
                fromEach[from].CopyTo(parcels[from]);
            }

            job.received[Process] += parcels.Words.Length;
        }
    }
}
