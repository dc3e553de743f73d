using SpikeNet.Tests.Models;

namespace SpikeNet.Tests.Monitors;

public sealed class CheckerTests : ModelTest
{
    /// <summary>Rates of 25, 50, 0 and 100 Hz in bins of 10 ms, for four neurons.</summary>
    private static readonly (int Step, int Id)[] Spikes =
    [
        (50, 0),
        (120, 1),
        (130, 2),
        (300, 0),
        (310, 1),
        (320, 2),
        (399, 3),
    ];

    [Theory]
    [InlineData(1, 0, 99, 0, 0.04, "rate of group 'target0' is 100 Hz, above the maximum of 99 Hz")]
    [InlineData(3, 0, 40, 0, 0.02, "rate of group 'target0' is 50 Hz, above the maximum of 40 Hz")]
    [InlineData(3, 30, 200, 0, 0.01, "is 25 Hz, below the minimum of 30 Hz")]
    [InlineData(3, 30, 200, 0.005, 0.03, "is 0 Hz, below the minimum of 30 Hz")]
    public void ARateOutOfBoundsStopsAllRanksWithTheRecordingsWhole(
        int ranks,
        double min,
        double max,
        double start,
        double time,
        string reason
    )
    {
        AssertStops(ranks, time, reason, simulation =>
        {
            NeuronGroup cells = Firing(simulation, 4, Spikes);
            simulation.Add(new RateChecker(cells, min, max, interval: 0.01, start));
            simulation.Add(new PopulationRateMonitor(cells, "rate", 0.01));
        });
        Assert.Equal(
            new float[] { 25, 50, 0, 100 }[..(int)Math.Round(time / 0.01)],
            Rows(Folder["rate"]).Select(row => row.Values[0])
        );
    }

    [Theory]
    [InlineData(1, 1f, "is 1.5, above the maximum of 1.2")]
    [InlineData(3, -1f, "is 0, below the minimum of 0.1")]
    public void AMeanWeightOutOfBoundsStopsAllRanks(int ranks, float eta, string reason) =>
        AssertStops(ranks, 0.02, reason, simulation => simulation.Add(
                new WeightChecker(
                    Synapse(
                        simulation,
                        [20],
                        [150],
                        new()
                        {
                            Weight = 0.5,
                            Rule = new Stdp
                            {
                                Eta = eta,
                                TauPre = 1e9f,
                                WMax = 9,
                            },
                        }
                    ),
                    0.1,
                    1.2,
                    interval: 0.01
                )
            ));

    [Fact]
    public void OneRanksFaultIsEnough() =>
        AssertStops(3, 0.01, "rank 2 objects.", simulation =>
            simulation.Add(new Objection(simulation.Network.Ranks.Rank))
        );

    [Fact]
    public void ARateOnItsBoundsPasses()
    {
        using var simulation = new Simulation();
        simulation.Add(new RateChecker(Firing(simulation, 4, Spikes), 0, 100, interval: 0.01));
        Assert.True(simulation.Run(0.1));
    }

    private void AssertStops(int ranks, double time, string reason, Action<Simulation> declare) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                declare(simulation);
                SpikeNetException stop = Assert.Throws<SpikeNetException>(() => simulation.Run(1));
                Assert.Equal((ExitStatus.StoppedByChecker, time), (stop.Status, simulation.Time));
                Assert.Contains(reason, stop.Message, StringComparison.Ordinal);
                Assert.True(simulation.Run(Dt));
                return stop;
            },
            new() { OutputFolder = Folder.Path }
        );

    private sealed class Objection(int rank) : Checker(0.01)
    {
        protected override string? FindFault(double time) => rank == 2 && time > 0 ? "rank 2 objects." : null;
    }
}
