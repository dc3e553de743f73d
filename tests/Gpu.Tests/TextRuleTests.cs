namespace SpikeNet.Tests;

/// <summary>Every event of a rule gives the bits of the CPU engine.</summary>
public sealed class TextRuleTests
{
    [Fact]
    public void OnTheEmulator() => BothEngines.Agree(Learn, ranks: 2);

    // One rule, since the driver takes seconds to compile each.
    [Fact]
    public void OnAnOpenCLDriver() =>
        BothEngines.Agree(
            simulation =>
            {
                TextRules.Declare(simulation, TextRules.Restless, MatrixType.Auto, 20);
                simulation.Run(0.03);
            },
            device: Mesa.Device()
        );

    private static void Learn(Simulation simulation)
    {
        SparseConnection dense = TextRules.Declare(simulation, TextRules.Restless, MatrixType.DenseIndividualG, 20);
        TextRules.Declare(simulation, TextRules.Tagging, MatrixType.Auto, 140);
        SparseConnection frozen = TextRules.Declare(simulation, TextRules.Restless, MatrixType.Auto, 20);
        frozen.Learning = false;
        simulation.Run(0.03);
        dense.SetParameter("U", 0.5);
        simulation.Run(0.02);
    }
}
