namespace SpikeNet.Tests;

public sealed class GpuDelayTests
{
    [Theory]
    [InlineData(null, 1)]
    [InlineData(nameof(Stdp), 2)]
    [InlineData(nameof(Stp), 1)]
    public void SeveralDelaysGiveTheBitsOfTheCpuEngine(string? rule, int ranks)
    {
        var network = new DelayedNetwork
        {
            Rule = rule switch
            {
                nameof(Stdp) => new Stdp { Eta = 1e-3f, WMax = 0.2f },
                nameof(Stp) => new Stp(),
                _ => null,
            },
        };
        BothEngines.Agree(
            simulation =>
            {
                network.Declare(simulation);
                simulation.Run(0.012);
                simulation.Network.Connections[0].ScaleWeights(1.1f);
                simulation.Run(0.008);
                Assert.All(simulation.Network.Groups, group => Assert.True(group.SpikeCount > 0));
            },
            ranks
        );
    }
}
