using static ILGPU.Runtime.AcceleratorType;

namespace SpikeNet.Tests;

public sealed class GpuSearchTests
{
    [Fact]
    public void RanksTakeTurnsOverTheCudaCardsAndSkipAnIntegratedGpu() =>
        Assert.Equal(
            [0, 1, 0, 1],
            Enumerable.Range(0, 4).Select(rank => GpuSearch.Pick([Cuda, Cuda, OpenCL], null, rank, []))
        );

    [Fact]
    public void ARankThatASchedulerHasBoundTakesTheOneGpuThatItSees() =>
        Assert.Equal(0, GpuSearch.Pick([Cuda], null, 3, ["CUDA_VISIBLE_DEVICES=3"]));

    [Fact]
    public void AnIndexOverridesTheRankAndMustExist()
    {
        Assert.Equal(1, GpuSearch.Pick([Cuda, OpenCL], 1, 0, []));
        Assert.Contains(
            "sees 2 GPU(s), so there is no GPU 2",
            Assert.Throws<InputException>(() => GpuSearch.Pick([Cuda, OpenCL], 2, 0, [])).Message
        );
        Assert.Throws<InputException>(() => new GpuDevice(-1));
    }
}
