namespace SpikeNet.Tests;

public sealed class CommunicatorFailureTests
{
    private static readonly Action<Communicator>[] Stages =
    [
        world => world.Barrier(Collective.Build),
        world => world.Exchange(Collective.Spikes, new int[world.Rank * 500]),
        world => world.Exchange(Collective.Spikes, []),
        world => world.Gather<long>(new long[10_000]),
    ];

    [Fact]
    public async Task ARankThatThrowsAnywhereEndsAll()
    {
        for (int culprit = 0; culprit < 3; culprit++)
        {
            for (int stage = 0; stage <= Stages.Length; stage++)
            {
                var thrown = new InputException("model.toml", 3, new string('é', 300));
                string?[] heard = new string?[3];
                Exception error = await FailureOf(3, world =>
                {
                    Array.ForEach(Stages[..stage], run => run(world));
                    if (world.Rank == culprit)
                    {
                        throw thrown;
                    }

                    heard[world.Rank] = Record
                        .Exception(() => Array.ForEach(Stages[stage..], run => run(world)))
                        ?.Message;
                });

                Assert.Same(thrown, error);
                Assert.Equal(stage < Stages.Length ? 2 : 0, heard.Count(message => message == thrown.Message));
            }
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task TheCallerGetsTheOriginalException(int ranks)
    {
        Exception[] originals =
        [
            new FormatException("a"),
            new IOException("b"),
            new InputException("c"),
            new SpikeNetException("d"),
            new SpikeNetException("e", new IOException()),
        ];
        foreach (Exception thrown in originals)
        {
            Assert.Same(
                thrown,
                await FailureOf(ranks, world => world.Gather([world.Rank == ranks - 1 ? throw thrown : 0]))
            );
        }
    }

    [Fact]
    public async Task TheLowestOfSeveralFailingRanksIsReported() =>
        Assert.Equal(
            "rank 1",
            (
                await FailureOf(4, world =>
                    world.Gather([world.Rank > 0 ? throw new InputException($"rank {world.Rank}") : 0])
                )
            ).Message
        );

    [Fact]
    public void RanksThatFailWithOneMessageAgreeOnTheStatus()
    {
        var statuses = new ExitStatus?[2];
        Assert.Throws<SpikeNetException>(() =>
            ThreadJob.Run(2, world =>
                statuses[world.Rank] = world
                    .RunToEnd(_ =>
                        throw new SpikeNetException(world.Rank == 0 ? ExitStatus.BadInput : ExitStatus.Failed, "same")
                    )
                    ?.Status
            )
        );
        Assert.Equal([ExitStatus.BadInput, ExitStatus.BadInput], statuses);
    }

    [Fact]
    public async Task RanksInDifferentCollectivesAreOutOfStep() =>
        Assert.Contains(
            "out of step: rank 0 is at 'Spikes' and rank 2 at 'Save'",
            (
                await FailureOf(3, world =>
                    world.Exchange(world.Rank == 2 ? Collective.Save : Collective.Spikes, new int[world.Rank * 100])
                )
            ).Message
        );

    [Fact]
    public async Task ARankThatLeavesEarlyIsOutOfStep() =>
        Assert.Contains(
            "out of step: rank 0 is at 'End' and rank 1 at 'Gather'",
            (await FailureOf(2, world => Array.ForEach(new int[world.Rank], value => world.Gather([value])))).Message
        );

    // A hang must fail the test, not stall the suite.
    private static Task<Exception> FailureOf(int ranks, Action<Communicator> program) =>
        Task.Run(() => Assert.ThrowsAny<Exception>(() => ThreadJob.Run(ranks, program)))
            .WaitAsync(TimeSpan.FromMinutes(2));
}
