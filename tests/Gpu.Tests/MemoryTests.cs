namespace SpikeNet.Tests;

public sealed class MemoryTests : IDisposable
{
    private readonly TempFolder folder = new();
    private GpuDevice device = GpuDevice.Emulated();

    [Theory]
    [InlineData(10, 1, 1)]
    [InlineData(10, 1, 8)]
    [InlineData(600, 1, 8)]
    [InlineData(10, 6, 8)]
    public void AWindowTakesOneUploadThreeLaunchesAndOneDownload(int neurons, int moreGroups, int steps)
    {
        using Simulation simulation = Create(new() { ExchangeEvery = steps });
        NeuronGroup cells = simulation.AddRecurrent(neurons).Target;
        simulation.Add(new StateMonitor(cells, 3, "mem", "cell.state"));
        for (int group = 0; group < moreGroups; group++)
        {
            simulation.Connect(
                $"input {group}",
                simulation.AddNeurons($"source {group}", neurons, new Poisson { Rate = 10_000 }),
                cells,
                new() { Weight = 1e-3, Rule = new Stp() }
            );
        }

        // Without arriving spikes there is nothing to put into bins, so the sources fire in every step.
        simulation.Run(16e-4);
        var watch = simulation.Add(new TrafficWatch(cells, device.Traffic));
        simulation.Run(10 * steps * 1e-4);

        Assert.Equal(Enumerable.Repeat((1L, 3L, 1L), 9), watch.Seen.Zip(watch.Seen.Skip(1), Between));
    }

    [Fact]
    public void AChangedParameterMovesNoArrayAndCompilesNothing()
    {
        using Simulation simulation = Create();
        SparseConnection connection = Started(simulation, MemoryLocation.HostDevice);
        long compilations = device.Traffic.Compilations;
        connection.SetParameter("eta", 1e-4);

        Assert.Equal((1, 0, 0), During(simulation.Runner.Start));
        Assert.Equal(compilations, device.Traffic.Compilations);
    }

    [Fact]
    public void HostDeviceCopiesOnPullAndPushAndThenNotAgain()
    {
        using Simulation simulation = Create();
        SparseConnection connection = Started(simulation, MemoryLocation.HostDevice);

        Assert.Equal((0, 0, 1), During(connection.Pull));
        Assert.Equal((0, 0, 0), During(() => connection.ScaleWeights(2)));
        Assert.Equal((1, 0, 0), During(connection.Push));
        Assert.Equal((0, 0, 0), During(connection.Push));
    }

    [Fact]
    public void DeviceKeepsNoHostCopyBetweenStepsYetStaysReadable()
    {
        using Simulation simulation = Create();
        SparseConnection connection = Started(simulation, MemoryLocation.Device);
        Assert.All(connection.Store.Matrix.Arrays, array => Assert.False(array.IsAllocated));
        Assert.InRange(connection.GetStatistics().Mean, 0.02, 0.04);

        simulation.Run(1e-3);
        Assert.All(connection.Store.Matrix.Arrays, array => Assert.False(array.IsAllocated));
    }

    [Fact]
    public void ZeroCopyIsNeverCopied()
    {
        using Simulation simulation = Create();
        SparseConnection connection = Started(simulation, MemoryLocation.ZeroCopy);

        Assert.Equal(
            (0, 0, 0),
            During(() =>
            {
                connection.Pull();
                connection.ScaleWeights(2);
                connection.Push();
            })
        );
    }

    [Theory]
    [InlineData(MemoryLocation.HostDevice)]
    [InlineData(MemoryLocation.Device)]
    [InlineData(MemoryLocation.ZeroCopy)]
    public void WeightsOutliveTheSimulation(MemoryLocation location)
    {
        using Simulation simulation = Create(),
            onCpu = new(new() { OutputFolder = folder["cpu"] });
        SparseConnection connection = Started(simulation, location);
        simulation.Dispose();

        Assert.Equal(Started(onCpu, location).AllSynapses(), connection.AllSynapses());
    }

    [Theory]
    [InlineData("emulator")]
    [InlineData("PTX")]
    [InlineData("OpenCL")]
    public void StateVectorOperationsAreOneLaunchEachAndGiveTheHostsBits(string driver) =>
        BothEngines.Agree(
            simulation =>
            {
                var matrix = (ComplexMatrix)
                    simulation.AddRecurrent(options: new() { Matrix = MatrixType.ComplexMatrix }).Matrix;
                matrix.StateCount = 5;
                simulation.Run(2e-3);
                StateVector[] x = [.. Enumerable.Range(0, 5).Select(matrix.GetStateVector)];
                (long, long, long) traffic = During(() =>
                {
                    x[1].CopyFrom(x[0]);
                    x[1].Scale(1.7f);
                    x[1].Add(-0.04f);
                    x[2].Fill(0.3f);
                    x[2].Multiply(x[1]);
                    x[2].Saxpy(0.37f, x[0]);
                    x[1].Clip(-0.01f, 0.02f);
                    x[3].Subtract(x[2]);
                    x[3].Apply(VectorOperation.Flush, 0.01f);
                    x[4].Fill(-0f);
                    x[4].Clip(0, 1);
                });
                Assert.Equal((0, x[0].Values.Device is null ? 0 : 11, 0), traffic);
            },
            device: device = StandInDriver.Named(driver)
        );

    [Theory]
    [InlineData(MemoryLocation.Host, "connection 'recurrent': The location Host keeps nothing on the GPU")]
    [InlineData(
        MemoryLocation.ZeroCopy,
        "connection 'recurrent': The location ZeroCopy needs a CUDA device that maps host memory"
    )]
    public void ALocationThatTheDeviceCannotUseIsRefused(MemoryLocation location, string message)
    {
        using var simulation = new Simulation(
            new() { Device = new GpuDevice(new Emulator(MapsHostMemory: false)), OutputFolder = folder.Path }
        );
        Assert.StartsWith(message, Assert.Throws<InputException>(() => Started(simulation, location)).Message);
    }

    [Fact]
    public void AModelThatDoesNotFitIsRefusedWithTheFigures()
    {
        using var simulation = new Simulation(
            new() { Device = new GpuDevice(new Emulator(Memory: 20_000)), OutputFolder = folder.Path }
        );
        Assert.Matches(
            @"does not fit .* need [\d.]+ kB, and 20 kB of 20 kB are free",
            Assert.Throws<InputException>(() => Started(simulation, default)).Message
        );
    }

    [Fact]
    public void AShareLargerThanTheLargestBufferRuns()
    {
        const int LargestBuffer = 40_000;
        BothEngines.Agree(
            simulation =>
            {
                SparseConnection recurrent = simulation.AddRecurrent(350);
                simulation.Run(0.01);
                recurrent.ScaleWeights(0.9f);
                simulation.Run(0.01);
                Assert.True(recurrent.Store.Matrix.Arrays.Sum(array => array.Bytes) > 2 * LargestBuffer);
            },
            device: Mesa.Device(LargestBuffer)
        );
    }

    public void Dispose() => folder.Dispose();

    private static SparseConnection Started(Simulation simulation, MemoryLocation location)
    {
        SparseConnection connection = simulation.AddRecurrent(
            options: new() { Rule = Networks.Stdp, Location = location }
        );
        simulation.Run(5e-3);
        return connection;
    }

    private static (long Uploads, long Launches, long Downloads) Between(Traffic before, Traffic after) =>
        (after.Uploads - before.Uploads, after.Launches - before.Launches, after.Downloads - before.Downloads);

    private Simulation Create(SimulationOptions? options = null) =>
        new((options ?? new()) with { Device = device, OutputFolder = folder.Path });

    private (long Uploads, long Launches, long Downloads) During(Action action)
    {
        Traffic before = device.Traffic with { };
        action();
        return Between(before, device.Traffic);
    }
}
