using CsCheck;

namespace SpikeNet.Tests;

/// <summary>Runs that are no whole number of steps add up.</summary>
public sealed class ShortRunTests
{
    [Theory]
    [InlineData(0.00025, 0.25)]
    [InlineData(0.00004, 0.04)]
    [InlineData(0.0003, 0.3)]
    public void AThousandRunsReachTheirSum(double seconds, double sum)
    {
        using var simulation = new Simulation();
        simulation.AddNeurons("cell", 1, new Tif());
        for (int run = 0; run < 1000; run++)
        {
            simulation.Run(seconds);
        }

        Assert.Equal(sum, simulation.Time);
    }

    [Fact]
    public void EveryRunEndsWithinHalfAStepOfTheSumSoFar() =>
        Gen.Double[0, 1e-3]
            .Array[1, 30]
            .Sample(
                lengths =>
                {
                    using var simulation = new Simulation();
                    double sum = 0;
                    foreach (double seconds in lengths)
                    {
                        simulation.Run(seconds);
                        sum += seconds;
                        Assert.InRange(simulation.Time - sum, -0.501e-4, 0.501e-4);
                    }
                },
                seed: "0000000000000",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void RunsCountAnewFromATimeThatWasNamed()
    {
        using var simulation = new Simulation();
        simulation.Run(0.00025);
        simulation.RunUntil(0.001);
        simulation.Run(0.00025);

        Assert.Equal(0.0013, simulation.Time);
    }

    [Fact]
    public void ACheckpointKeepsWhatWasRoundedOff()
    {
        using var folder = new TempFolder();
        using var first = new Simulation();
        first.Run(0.00025);
        first.SaveCheckpoint(folder.Path);
        using var second = new Simulation();
        second.Resume(folder.Path);
        second.Run(0.00025);

        Assert.Equal(0.0005, second.Time);
    }
}
