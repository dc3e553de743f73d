using Auryn.Net;

namespace SpikeNet.Examples;

/// <summary>
/// Connects each neuron to the next few, around a ring. The row-build state is the offset of the next target.
/// </summary>
public sealed class Ring(int numNeighbours) : ConnectivitySnippet<int>
{
    protected override int StartRow() => 1;

    protected override void Build(ref int state, RowBuilder row)
    {
        if (state > numNeighbours)
        {
            row.EndRow();
            return;
        }

        row.AddSynapse((row.IdPre + state) % row.NumPost);
        state++;
    }

    protected override int? MaxRowLength(int numPre, int numPost) => numNeighbours;

    // More sources than targets go round the ring more than once.
    protected override int? MaxColumnLength(int numPre, int numPost) =>
        numNeighbours * ((numPre + numPost - 1) / numPost);
}
