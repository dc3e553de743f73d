namespace SpikeNet.Tests.Checkpoints;

/// <summary>Allocation stands in for time, which a test cannot measure: a search through all parts lists them.</summary>
public sealed class GrowthTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DeclaringSavingAndResumingGrowNoFasterThanTheModel()
    {
        long small = BytesAllocatedFor(groups: 40);
        long large = BytesAllocatedFor(groups: 400);

        Assert.InRange(large, small, 11 * small);
    }

    private long BytesAllocatedFor(int groups)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        using Simulation saved = Declare(groups);
        saved.SaveCheckpoint(folder[$"{groups}"]);
        using Simulation resumed = Declare(groups);
        resumed.Resume(folder[$"{groups}"]);
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private Simulation Declare(int groups)
    {
        var simulation = new Simulation(new() { OutputFolder = folder.Path });
        NeuronGroup[] all =
        [
            .. Enumerable.Range(0, groups).Select(at => simulation.AddNeurons($"g{at}", 4, new Tif())),
        ];
        for (int at = 0; at < 10 * groups; at++)
        {
            simulation.Connect($"c{at}", all[at / 10], all[at % groups], weight: 0.1, sparseness: 0.5);
        }

        return simulation;
    }
}
