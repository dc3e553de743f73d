using Auryn.Net;

namespace SpikeNet.Examples;

/// <summary>
/// A placement of one's own: deals out square tiles of a sheet of neurons, so that neighbours share a rank.
/// </summary>
/// <param name="width">The neurons in one row of the sheet.</param>
/// <param name="side">The neurons along one side of a tile.</param>
public sealed class Tiles(int width, int side) : Placement
{
    public override int RankOf(int neuron, int size, int ranks)
    {
        (int row, int column) = Math.DivRem(neuron, width);
        return ((row / side) + (column / side)) % ranks;
    }
}
