namespace Auryn.Net;

/// <summary>
/// The synapses of a matrix with several delays, seen as one matrix per delay, stacked with the longest first. Row
/// <c>slot * sources + source</c> holds what that source's spike reaches after the delay in that slot.
/// </summary>
internal sealed class RowsByDelay : SparseMatrix
{
    /// <param name="matrix">The matrix whose arrays it shares.</param>
    /// <param name="delays">All delays that occur on any rank, the longest first.</param>
    public RowsByDelay(SparseMatrix matrix, int[] delays)
        : base(matrix, delays.Length * matrix.RowCount)
    {
        Starts = new(RowCount + 1L);
        Lengths = new(RowCount);
        SynapseCount = matrix.SynapseCount;
        int[] slots = new int[delays[0] + 1];
        foreach ((int slot, int delay) in delays.Index())
        {
            slots[delay] = slot;
        }

        Span<long> starts = Starts.Write();
        Span<int> lengths = Lengths.Write();
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            long position = matrix.Extent(pre).Start;
            foreach (DelayPiece piece in matrix.Delays!.PiecesOf(pre))
            {
                int row = (slots[piece.Delay] * matrix.RowCount) + pre;
                starts[row] = position - lengths[row];
                lengths[row] += piece.Length;
                position += piece.Length;
            }
        }
    }

    internal override void Place(ReadOnlySpan<MatrixEntry> synapses) => throw new NotSupportedException();
}
