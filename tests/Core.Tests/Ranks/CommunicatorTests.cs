using CsCheck;

namespace SpikeNet.Tests;

public sealed class CommunicatorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void MessagesThatOutgrowTheSlotArriveWhole(int ranks) => ThreadJob.Run(ranks, world =>
        {
            foreach (int length in (int[])[29, 30, 31, 5000, 3, 70_000, 70_000, 1])
            {
                ExchangeAndCheck(world, length, rank => rank == ranks - 1 ? length : rank);
            }
        });

    [Fact]
    public void ABurstAfterTheSlotHasShrunkArrivesWhole() => ThreadJob.Run(2, world =>
        {
            for (int round = 0; round <= 600; round++)
            {
                ExchangeAndCheck(world, round, _ => round % 600 == 0 ? 1000 : 2);
            }
        });

    [Fact]
    public void EmptyMessagesStayEmpty() => ThreadJob.Run(3, world =>
        {
            ExchangeAndCheck(world, 0, _ => 10);
            ExchangeAndCheck(world, 1, _ => 0);
            Assert.Equal(
                [
                    [],
                    [],
                    [],
                ],
                world.Gather<double>([])
            );
        });

    [Fact]
    public void GatherKeepsLengthsThatAreNoWholeWords() => ThreadJob.Run(3, world => Assert.Equal(
                [
                    [],
                    [1, 1, 1],
                    [2, 2, 2, 2, 2, 2],
                ],
                world.Gather<byte>([.. Enumerable.Repeat((byte)world.Rank, 3 * world.Rank)])
            ));

    [Fact]
    public void AnySequenceOfMessagesArrivesWhole()
    {
        Gen<int> length = Gen.Frequency((2, Gen.Const(0)), (5, Gen.Int[1, 64]), (1, Gen.Int[65, 9000]));
        Gen<int[][]> jobs = Gen.Int[1, 5].SelectMany(ranks => length.Array[ranks].Array[1, 12]);

        // Sample would seed only its first case.
        var random = new PCG(1, 2026);
        for (int sample = 0; sample < 50; sample++)
        {
            int[][] rounds = jobs.Generate(random, null, out _);
            ThreadJob.Run(rounds[0].Length, world =>
            {
                for (int round = 0; round < rounds.Length; round++)
                {
                    ExchangeAndCheck(world, round, rank => rounds[round][rank]);
                }
            });
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ASteadyExchangeAllocatesNothing(int ranks) => ThreadJob.Run(ranks, world =>
        {
            int[] spikes = new int[6000];
            world.Exchange(Collective.Spikes, spikes);
            world.Exchange(Collective.Spikes, spikes);
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int step = 0; step < 600; step++)
            {
                world.Exchange(Collective.Spikes, spikes.AsSpan(0, step * 37 % spikes.Length));
            }

            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        });

    [Fact]
    public void TheOtherRanksOfADryRunAreSilent() =>
        Assert.Equal(
            [
                [],
                [7, 8],
                [],
            ],
            Communicator.DryRun(1, 3).Gather([7, 8])
        );

    private static int[] Message(int round, int rank, int length) =>
        [.. Enumerable.Range((round * 1000) + (rank * 100), length)];

    private static void ExchangeAndCheck(Communicator world, int round, Func<int, int> lengthOf)
    {
        Communicator.Messages messages = world.Exchange(
            Collective.Spikes,
            Message(round, world.Rank, lengthOf(world.Rank))
        );
        for (int rank = 0; rank < world.Size; rank++)
        {
            Assert.True(
                messages[rank].SequenceEqual(Message(round, rank, lengthOf(rank))),
                $"Rank {rank}'s message of round {round} differs."
            );
        }
    }
}
