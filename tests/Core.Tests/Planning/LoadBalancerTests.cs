namespace SpikeNet.Tests.Planning;

public sealed class LoadBalancerTests
{
    private static readonly RankLoad Fast = new(0, 1000, 9000, 50_000, 1, 2, 0, 0),
        Slow = Fast with { Rank = 1, UpdateSeconds = 3, PropagateSeconds = 6 };

    [Fact]
    public void ASlowerRankGetsFewerNeurons() =>
        Assert.InRange(OnFirstRank(LoadBalancer.Balance([Fast, Slow], 2), 2), 745, 755);

    [Fact]
    public void AJobOfAnotherSizeGetsEqualShares() =>
        Assert.InRange(OnFirstRank(LoadBalancer.Balance([Fast, Slow], 4), 4), 245, 255);

    [Fact]
    public void ACostlyGroupIsNotTakenForASlowRank()
    {
        IReadOnlyList<RankLoad> Measure(Placement first, Placement second) =>
            [
                .. Jobs.Run(2, simulation =>
                    {
                        simulation.AddNeurons("cheap", 1000, new CubaIF(), new() { Placement = first });
                        simulation.AddNeurons("costly", 1000, new AdEx(), new() { Placement = second });
                        return simulation.Summarize().Ranks;
                    })
                    .Select(load => load with { UpdateSeconds = 1 + (2 * load.Rank) }),
            ];
        Assert.InRange(
            OnFirstRank(LoadBalancer.Balance(Measure(Placement.OnRank(0), Placement.OnRank(1)), 2), 2),
            495,
            505
        );
        Assert.InRange(
            OnFirstRank(LoadBalancer.Balance(Measure(Placement.RoundRobin, Placement.Block), 2), 2),
            745,
            755
        );
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void ACostOfEveryFewNeuronsIsSharedToo(int stride) =>
        Assert.InRange(
            OnFirstRank(
                LoadBalancer.Balance([Slow with { Rank = 0 }, Fast with { Rank = 1, Events = 0 }], 2),
                2,
                stride
            ),
            490,
            510
        );

    private static int OnFirstRank(Placement placement, int ranks, int stride = 1) =>
        Enumerable.Range(0, 1000).Count(index => placement.RankOf(index * stride, 1000 * stride, ranks) == 0);
}
