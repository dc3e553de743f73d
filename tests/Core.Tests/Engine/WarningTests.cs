namespace SpikeNet.Tests;

public sealed class WarningTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void WhatAnyRankFindsIsKeptOnce(int ranks)
    {
        string[] messages = Jobs.Run(ranks, simulation =>
        {
            Network network = simulation.Network;
            NeuronGroup cells = simulation.AddNeurons("cells", 8, new Tif());
            cells.Warn("dt", $"rank {network.Ranks.Rank} finds dt too long.");
            cells.Warn("dt", "dt is still too long.");
            network.Log.Warn("A file is empty.");
            network.Log.Warn("A file is empty.");
            if (network.Ranks.Rank == ranks - 1)
            {
                cells.Warn("rate", "rate is too high.");
            }

            network.Warnings.Share(Collective.Statistics);
            network.Warnings.Share(Collective.Statistics);
            return network.Warnings.All.Select(warning => warning.Message).ToArray();
        });

        Assert.Equal(
            ["group 'cells': rank 0 finds dt too long.", "A file is empty.", "group 'cells': rate is too high."],
            messages
        );
    }
}
