using SpikeNet.Cli;

namespace SpikeNet.Tests;

public sealed class DeviceCheckTests
{
    [Theory]
    [InlineData(500, 1f, true, "identical")]
    [InlineData(501, 1.000001f, true, "equal but for rounding")]
    [InlineData(500, 1.01f, false, "WRONG")]
    [InlineData(500, float.NaN, false, "WRONG")]
    [InlineData(450, 1f, false, "WRONG")]
    public void TheDoctorTellsRoundingFromAWrongResult(long spikes, float value, bool passes, string verdict)
    {
        (bool passed, string said) = DeviceCheck.Compare(new(500, [1, 1, 1]), new(spikes, [1, 1, value]));

        Assert.Equal(passes, passed);
        Assert.StartsWith(verdict, said);
    }

    [Fact]
    public void ADeviceThatThrowsFailsWithItsMessage()
    {
        (bool passed, string said) = new DeviceCheck().Try(new GpuDevice(new Emulator(Memory: 1000)));

        Assert.False(passed);
        Assert.StartsWith("FAILED: The model does not fit", said);
    }
}
