namespace SpikeNet.Tests.Models;

public sealed class BetweenRunsTests : ModelTest
{
    private static readonly ConnectionOptions Plastic = new()
    {
        Weight = 0.5,
        Rule = new Stdp { Eta = 0.1f, WMax = 1 },
    };

    [Fact]
    public void WhileLearningIsOffSynapsesTransmitAndTracesGoOn()
    {
        using var simulation = new Simulation();
        SparseConnection connection = Synapse(simulation, [20, 90], [50, 120], Plastic);
        connection.Learning = false;
        simulation.Run(100 * Dt);
        Assert.Equal((0.5f, 1f), (WeightsOf(connection)[0], connection.Target.State["received", 0]));

        connection.Learning = true;
        simulation.Run(100 * Dt);
        AssertNear(0.5 + (0.1 * (Decayed(100, 0.02) + Decayed(30, 0.02))), WeightsOf(connection)[0], 1e-6);
    }

    [Fact]
    public void ANewTimeConstantCarriesTheTraceOnAndLeavesOtherRulesAlone()
    {
        using var simulation = new Simulation();
        SparseConnection changed = Synapse(simulation, [20], [150], Plastic),
            other = OneToOne(simulation, changed.Source, changed.Target, Plastic);
        simulation.Run(100 * Dt);
        changed.SetParameter("tau_pre", 5e-3);
        changed.SetParameter("eta", 0.3);
        simulation.Run(100 * Dt);
        AssertNear(0.5 + (0.3 * Decayed(80, 0.02) * Decayed(50, 5e-3)), WeightsOf(changed)[0], 1e-6);
        AssertNear(0.5 + (0.1 * Decayed(130, 0.02)), WeightsOf(other)[0], 1e-6);
    }

    [Theory]
    [InlineData(MatrixType.Auto)]
    [InlineData(MatrixType.SimpleMatrix)]
    [InlineData(MatrixType.BitmaskGlobalG)]
    [InlineData(MatrixType.DenseIndividualG)]
    public void ASpikeInFlightMeetsTheNewWeight(MatrixType storage)
    {
        using var simulation = new Simulation();
        SparseConnection connection = Synapse(simulation, [50, 103, 203], [], new() { Weight = 1, Matrix = storage });
        simulation.Run(100 * Dt);
        connection.SetWeights(10);
        simulation.Run(100 * Dt);
        connection.ScaleWeights(10);
        simulation.Run(100 * Dt);
        Assert.Equal(111, connection.Target.State["received", 0]);
    }

    [Fact]
    public void ACurrentFollowsNewParametersOfItselfAndItsTarget()
    {
        using var simulation = new Simulation();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new CubaIF { ERest = 0, Threshold = 1 });
        Stimulus current = simulation.Stimulate(cell, new CurrentInput { Amplitude = 0.01f });
        simulation.Run(0.3);
        cell.SetParameter("tau_mem", 5e-3);
        simulation.Run(0.1);
        AssertNear(0.01, cell.State["mem", 0], 1e-6);

        current.SetParameter("amplitude", 0.03);
        simulation.Run(50 * Dt);
        AssertNear(0.03 - (0.02 * Math.Pow(1 - (Dt / 5e-3), 50)), cell.State["mem", 0], 1e-6);
    }

    [Theory]
    [InlineData("tau_mem", 0)]
    [InlineData("tau_mem", double.NaN)]
    [InlineData("refractory_period", -1)]
    [InlineData("tau_men", 0.01)]
    public void ARefusedValueIsNamedAndChangesNothing(string parameter, double value)
    {
        using var simulation = new Simulation();
        NeuronGroup cell = simulation.AddNeurons("cell", 1, new Tif());
        Assert.Contains(
            parameter,
            Assert.Throws<InputException>(() => cell.SetParameter(parameter, value)).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(Parameters.Describe(new Tif()), Parameters.Describe(cell.Model));
    }
}
