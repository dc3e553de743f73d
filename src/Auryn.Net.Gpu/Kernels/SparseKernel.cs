namespace Auryn.Net.Gpu;

/// <summary>
/// Delivers spikes through rows of column indices, a batch at a time. First a thread per spike finds the tile's part
/// of the row, and marks the targets in it. Then a thread per target adds up its marked spikes in their order. That
/// takes two barriers per batch rather than one per spike, and no atomic operation on floats.
/// </summary>
internal readonly struct SparseKernel<TSynapse> : IStage
    where TSynapse : struct, ITransmission
{
    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Window.Entry<ConnectionEntry>(entry);
        var columns = new SortedIndices(tile.Window.Array<byte>(connection.Columns), connection.ColumnBytes);
        Extent spikes = tile.Window.Arriving(connection.Feed, tile.Step);
        for (int first = spikes.First; first < spikes.End; first += Tile.Size)
        {
            int count = Math.Min(Tile.Size, spikes.End - first);
            for (int spike = tile.Thread; spike < count; spike += tile.Threads)
            {
                Mark(ref tile, ref connection, columns, spike, tile.Window.Arrivals[first + spike]);
            }

            Group.Barrier();
            for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += tile.Threads)
            {
                Collect(ref tile, ref connection, columns, new(first, first + count), neuron);
            }

            Group.Barrier();
        }
    }

    /// <summary>Neighbouring neurons get neighbouring words, which lie in different banks of shared memory.</summary>
    private static ref int Hits(ref Tile tile, int word, int neuron) =>
        ref tile.Hits[(word * Tile.Size) + neuron - tile.Neurons.First];

    private static void Mark(ref Tile tile, ref ConnectionEntry connection, SortedIndices columns, int spike, int pre)
    {
        long end = connection.RowEnd(ref tile.Window, pre),
            at = columns.LowerBound(connection.RowStart(ref tile.Window, pre), end, tile.Neurons.First);
        tile.SegmentStarts[spike] = at;
        for (; at < end && columns[at] < tile.Neurons.End; at++)
        {
            Atomic.Or(ref Hits(ref tile, spike >> 5, columns[at]), 1 << (spike & 31));
        }

        tile.SegmentEnds[spike] = at;
    }

    private static void Collect(
        ref Tile tile,
        ref ConnectionEntry connection,
        SortedIndices columns,
        Extent batch,
        int neuron
    )
    {
        ArrayView<float> target = tile.Window.Array<float>(connection.Target);
        float sum = target[neuron];
        for (int word = 0; word * 32 < batch.End - batch.First; word++)
        {
            int hits = Hits(ref tile, word, neuron);
            Hits(ref tile, word, neuron) = 0;
            while (hits != 0)
            {
                int spike = (word * 32) + Tile.TakeBit(ref hits);
                long end = tile.SegmentEnds[spike];

                // A pair may be joined by several synapses.
                for (
                    long at = columns.LowerBound(tile.SegmentStarts[spike], end, neuron);
                    at < end && columns[at] == neuron;
                    at++
                )
                {
                    sum += TSynapse.Transmit(ref tile, ref connection, batch.First + spike, neuron, at);
                    tile.Events++;
                }
            }
        }

        target[neuron] = sum;
    }
}
