namespace SpikeNet.Tests;

/// <summary>The benchmark <c>device-work</c> counts the same on networks eight times as large.</summary>
public sealed class WorkTests
{
    private const int Steps = 8;

    [Fact]
    public void LoadsFollowTheSynapticEvents()
    {
        DeviceWork unconnected = DeviceWork.OfSteadyNetwork(1280, inputs: 0, rate: 20, MatrixType.Auto, Steps);
        double LoadsPerEvent(int neurons) =>
            DeviceWork
                .OfSteadyNetwork(neurons, inputs: 500, rate: 20, MatrixType.ComplexMatrix, Steps)
                .PerEvent(counts => counts.Loads, unconnected);

        double few = LoadsPerEvent(1280);

        // An event has a column, a place in a bin and a weight.
        Assert.InRange(few, 3, 4);
        Assert.InRange(LoadsPerEvent(12_800), 3, Math.Min(4, 1.5 * few));
    }

    [Fact]
    public void BytesFollowTheSpikes()
    {
        static long Bytes(int neurons, float rate)
        {
            var device = GpuDevice.Emulated();
            using var simulation = new Simulation(new() { Device = device });
            NeuronGroup cells = simulation.AddNeurons("cells", neurons, new Poisson { Rate = rate });
            simulation.Connect("few", cells, simulation.AddNeurons("target", 1, new Tif()), 1e-6, 0.01);
            var watch = simulation.Add(new TrafficWatch(cells, device.Traffic));
            simulation.Run(40e-4);
            return watch.Seen[^1].Bytes - watch.Seen[2].Bytes;
        }

        long usual = Bytes(1000, rate: 100);

        Assert.InRange(Bytes(10_000, rate: 10), usual / 2, usual * 2);
        Assert.InRange(Bytes(1000, rate: 2000), usual * 8, usual * 40);
    }
}
