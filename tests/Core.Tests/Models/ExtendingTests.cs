using System.Globalization;
using System.Text.RegularExpressions;
using SpikeNet.Examples;

namespace SpikeNet.Tests.Models;

/// <summary>The models of examples/Extending, which see only the public API.</summary>
public sealed class ExtendingTests : ModelTest
{
    [Theory]
    [InlineData(0.25)]
    [InlineData(1)]
    [InlineData(4)]
    public void TheQuadraticNeuronFiresWithItsPeriod(double drive)
    {
        using var simulation = new Simulation();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new QuadraticNeuron());
        cell.State.Set("drive", drive);
        List<(long Step, int Id)> spikes = simulation.Add(new SpikeList(cell)).Spikes;
        simulation.Run(0.3);
        AssertNear(
            2 * 20e-3 / Math.Sqrt(drive) * Math.Atan(10 / Math.Sqrt(drive)),
            (spikes[1].Step - spikes[0].Step) * Dt,
            2 * Dt
        );
    }

    [Fact]
    public void ALateRewardTurnsWhatIsLeftOfTheEligibilityIntoWeight()
    {
        using var simulation = new Simulation();
        SparseConnection connection = Synapse(
            simulation,
            [20],
            [70],
            new() { Weight = 0.5, Rule = new EligibilityRule() }
        );
        simulation.Run(0.3);
        double eligibility = Decayed(50, 0.02) * Math.Exp(-0.3 / 0.5);
        AssertNear(eligibility, Assert.IsType<ComplexMatrix>(connection.Matrix).GetStateVector(1)[0], 2e-6);
        Assert.Equal(0.5f, connection.Matrix[0, 0]);

        connection.SetParameter("reward", 2);
        simulation.Run(1);
        AssertNear(0.5 + (2 * 0.5 * eligibility * (1 - Math.Exp(-1 / 0.5))), connection.Matrix[0, 0], 5e-6);
    }

    [Fact]
    public void TheActiveFractionOfPoissonNeuronsIsOneMinusTheChanceOfSilence()
    {
        Jobs.Run(
            3,
            simulation =>
            {
                simulation.Add(
                    new ActiveFractionMonitor(
                        simulation.AddNeurons("inputs", 10_000, new Poisson { Rate = 20 }),
                        "active.txt",
                        0.05
                    )
                );
                return simulation.Run(0.2);
            },
            new() { OutputFolder = Folder.Path }
        );
        (double Time, float[] Values)[] rows = Rows(Folder["active.txt"]);
        Assert.Equal([0, 0.05, 0.1, 0.15, 0.2], rows.Select(row => row.Time));
        Assert.All(rows[1..], row => AssertNear(1 - Math.Exp(-1), row.Values[0], 0.02));
    }

    [Fact]
    public void TheProgramLearnsOnlyWhileRewardedAndTheSameOnTwoMpiRanks()
    {
        string output = Command.Tool("Extending", Folder["alone"]).Succeeded().Output;
        double[] means =
        [
            .. Regex
                .Matches(output, @"mean weight (\S+),")
                .Select(match => double.Parse(match.Groups[1].Value, CultureInfo.CurrentCulture)),
        ];
        Assert.Equal([0.1, means[1], means[1]], means);
        Assert.InRange(means[1], 0.105, 1);

        Launcher.Command("openmpi", 2, Repository.Tool("Extending"), Folder["shared"]).Run().Succeeded();
        RunFolder.AssertSame(Folder["alone"], Folder["shared"]);
    }
}
