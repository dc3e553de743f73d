namespace SpikeNet.Tests;

/// <summary>The collectives between processes, each of one or more threads.</summary>
public sealed class ProcessTests
{
    private static readonly Action<Communicator>[] Stages =
    [
        world => world.Exchange(Collective.Spikes, new int[world.Rank * 500]),
        world => world.Route(OneWordToEach(world), [1], out _),
        world => world.Route(OneWordToEach(world), [1], out _),
        world => world.Gather<long>(new long[100]),
        world => world.Route(OneWordToEach(world), [1, 2], out _),
        world => world.AllToAll(Collective.Build, [.. Enumerable.Repeat(new byte[3], world.Size)]),
        world => world.Sum(Collective.Statistics, [1, 2, 3]),
        world => world.Post(Collective.Spikes, new int[world.Rank * 5000]),
        world => world.Collect(),
    ];

    public static TheoryData<int, int> Shapes =>
        new()
        {
            { 1, 3 },
            { 3, 1 },
            { 2, 2 },
        };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void MessagesOfAnyLengthsArriveWhole(int processes, int threads) =>
        new ImitatedProcesses(processes, threads).Succeed(world =>
        {
            var random = new Random(1);
            for (int round = 0; round < 20; round++)
            {
                int[] lengths = random.GetItems([0, 1, 30, 31, 200, 9000], world.Size);
                int[] MessageOf(int rank) => [.. Enumerable.Range(round + rank, lengths[rank])];
                Communicator.Messages all = world.Exchange(Collective.Spikes, MessageOf(world.Rank));
                for (int rank = 0; rank < world.Size; rank++)
                {
                    Assert.True(all[rank].SequenceEqual(MessageOf(rank)));
                }
            }
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void EachRankGetsWhatWasMeantForIt(int processes, int threads) =>
        new ImitatedProcesses(processes, threads).Succeed(world =>
        {
            static byte[] Letter(int from, int to) =>
                [.. Enumerable.Repeat((byte)((10 * from) + to), (from + to) % 3 * 5)];
            int[] ranks = [.. Enumerable.Range(0, world.Size)];
            byte[][] received = world.AllToAll(Collective.Build, [.. ranks.Select(to => Letter(world.Rank, to))]);
            Assert.Equal(ranks.Select(from => Letter(from, world.Rank)), received);
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RoutingDeliversToProcessesAndSumsOverRanks(int processes, int threads) =>
        new ImitatedProcesses(processes, threads).Succeed(world =>
        {
            int[] words = world.Route(OneWordToEach(world), [1, world.Rank], out ReadOnlySpan<int> sums).ToArray();
            Assert.Equal(Enumerable.Range(0, world.Size).Select(from => (10 * from) + (world.Rank / threads)), words);
            Assert.Equal([world.Size, world.Size * (world.Size - 1) / 2], sums.ToArray());
        });

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ARankThatThrowsAnywhereEndsAll(int processes, int threads)
    {
        for (int stage = 0; stage <= Stages.Length; stage++)
        {
            int culprit = stage % (processes * threads);
            SpikeNetException?[] ends = new ImitatedProcesses(processes, threads).Run(world =>
            {
                Array.ForEach(Stages[..stage], run => run(world));
                Check.That(world.Rank != culprit, "It failed.");
                Array.ForEach(Stages[stage..], run => run(world));
            });
            Assert.All(ends, end => Assert.Equal("It failed.", end?.Message));
        }
    }

    [Fact]
    public void ARankThatLeavesWhileTheOthersRouteIsOutOfStep()
    {
        SpikeNetException?[] ends = new ImitatedProcesses(3).Run(world =>
        {
            for (int round = 0; round < (world.Rank == 2 ? 1 : 2); round++)
            {
                world.Route(OneWordToEach(world), [1], out _);
            }
        });
        Assert.All(ends, end => Assert.Contains("rank 0 is at 'Routes' and rank 2 at 'End'", end?.Message));
    }

    [Fact]
    public void SumsOfUnequalLengthsAreOutOfStep()
    {
        SpikeNetException?[] ends = new ImitatedProcesses(2).Run(world =>
            world.Sum(Collective.Statistics, new int[1 + world.Rank])
        );
        Assert.All(ends, end => Assert.Contains("out of step", end?.Message));
    }

    [Fact]
    public void AFailureInTheMiddleOfACollectiveEndsTheWaitingThreads()
    {
        SpikeNetException?[] ends = new ImitatedProcesses(1, 3).Run(world =>
        {
            var parcels = new Parcels(world.Processes);
            parcels.Counts[0] = Array.MaxLength / 3 + 1;
            world.Route(parcels, [], out _);
        });
        Assert.All(ends, end => Assert.Contains("cannot exchange", end?.Message));
    }

    [Fact]
    public void OneBusyRankDoesNotPadTheOthersMessages()
    {
        const int Rounds = 20;
        const int Spikes = 20_000;
        var job = new ImitatedProcesses(16);
        job.Succeed(world =>
        {
            for (int round = 0; round < Rounds; round++)
            {
                world.Exchange(Collective.Spikes, new int[world.Rank == 0 ? Spikes : 0]);
            }
        });
        Assert.InRange(job.WordsTo(1), Rounds * Spikes, 3.3 * Rounds * Spikes);
    }

    [Fact]
    public void EveryPlacementNamesTheRankThatOwnsANeuron()
    {
        Placement[] placements =
        [
            Placement.RoundRobin,
            Placement.Block,
            Placement.OnRanks(1, 3),
            Placement.Weighted(1, 2, 0, 1, 1),
        ];
        ThreadJob.Run(5, world =>
        {
            using var simulation = new Simulation(new() { Communicator = world });
            foreach (int size in (int[])[1, 7, 3, 15, 101])
            {
                foreach ((int at, Placement placement) in placements.Index())
                {
                    NeuronGroup group = simulation.AddNeurons(
                        $"g{size}_{at}",
                        size,
                        new Tif(),
                        new() { Placement = placement }
                    );
                    Assert.All(Enumerable.Range(0, size), id =>
                        Assert.Equal(group.Owns(id), group.OwnerOf(id) == world.Rank)
                    );
                }
            }
        });
    }

    private static Parcels OneWordToEach(Communicator world)
    {
        var parcels = new Parcels(world.Processes);
        Array.Fill(parcels.Counts, 1);
        parcels.Arrange();
        for (int process = 0; process < world.Processes; process++)
        {
            parcels[process][0] = (10 * world.Rank) + process;
        }

        return parcels;
    }
}
