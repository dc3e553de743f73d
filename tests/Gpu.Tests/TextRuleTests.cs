namespace SpikeNet.Tests;

/// <summary>Every event of a rule gives the bits of the CPU engine.</summary>
public sealed class TextRuleTests
{
    [Fact]
    public void OnTheEmulator() => BothEngines.Agree(Learn, ranks: 2);

    [Fact]
    public void OnAnOpenCLDriver() => BothEngines.Agree(Learn, device: Mesa.Device());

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
