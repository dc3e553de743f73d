using static ILGPU.Runtime.AcceleratorType;

namespace SpikeNet.Tests;

public sealed class GpuSearchTests
{
    [Fact]
    public void RanksTakeTurnsOverTheCudaCardsAndSkipAnIntegratedGpu() =>
        Assert.Equal([0, 1, 0, 1], Enumerable.Range(0, 4).Select(rank => GpuSearch.Pick([Cuda, Cuda, OpenCL], rank)));

    [Fact]
    public void NoRankTakesACpuBesideAnOpenCLGpu() => Assert.Equal(0, GpuSearch.Pick([OpenCL, CPU], 1));

    [Fact]
    public void ARankThatASchedulerHasBoundTakesTheOneGpuThatItSees() => Assert.Equal(0, GpuSearch.Pick([Cuda], 3));

    [Fact]
    public void AnIndexOverridesTheRankAndMustExist()
    {
        GpuDevice wanted = Mesa.Device();
        string[] chosen = new string[2];
        Jobs.Run(2, simulation =>
            chosen[simulation.Network.Ranks.Rank] = GpuSearch.Choose(wanted, simulation.Network).Description
        );
        Assert.All(chosen, description => Assert.StartsWith($"OpenCL device {wanted.Index}, llvmpipe", description));

        using var lacking = new Simulation(new() { Device = GpuDevice.OpenCL(99) });
        lacking.AddNeurons("cells", 1, new Tif());
        Assert.Contains(
            "so there is no OpenCL device 99",
            Assert.Throws<InputException>(() => lacking.Run(1e-3)).Message
        );
        Assert.Throws<InputException>(() => new GpuDevice(-1));
    }
}
