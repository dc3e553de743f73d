namespace Auryn.Net.Gpu;

/// <summary>
/// Delivers the events in a tile's bins. All threads link a batch of them into a list per target, and each target's
/// thread sorts its list and adds it up. That takes no atomic operation on floats.
/// </summary>
internal readonly struct SparseKernel<TSynapse> : IStage
    where TSynapse : struct, ITransmission
{
    private const int Overflowed = int.MaxValue;

    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Share<ConnectionEntry>(entry);
        for (int shelf = Group.IdxX; shelf < connection.Bins.Shelves; shelf += Group.DimX)
        {
            ref int count = ref tile.Window.Bins.Cast<int>()[2 * BinOf(ref tile, ref connection, shelf)];
            tile.Shared.Count(shelf) = tile.Window.Jobs.First < 0 ? Overflowed : count;
            count = 0;
        }

        Group.Barrier();
        for (int shelf = 0; shelf < connection.Bins.Shelves; shelf++)
        {
            DeliverShelf(ref tile, ref connection, shelf);
        }
    }

    private static long BinOf(ref Tile tile, ref ConnectionEntry connection, int shelf) =>
        connection.Bins.BinAt((tile.Step * connection.Bins.Shelves) + shelf, tile.Neurons.First / Tile.Size);

    /// <summary>
    /// Takes the events from the bin. If a burst has overflowed that, it finds the tile's part of each spike's row
    /// instead. Both ways share one loop, so that a rule is compiled into it once.
    /// </summary>
    private static void DeliverShelf(ref Tile tile, ref ConnectionEntry connection, int shelf)
    {
        int events = tile.Shared.Count(shelf);
        bool isBinned = events <= connection.Bins.Capacity;
        long bin = BinOf(ref tile, ref connection, shelf);
        StorageEntry storage = default;
        var spikes = new Extent(0, 1);
        if (!isBinned)
        {
            storage = tile.Share<StorageEntry>(connection.Storage);
            spikes = connection.Bins.OnShelf(tile.Window.Arriving(connection.Feed, tile.Step), shelf);
        }

        for (int first = spikes.First; first < spikes.End; first += Tile.Size)
        {
            var some = new Extent(first, Math.Min(first + Tile.Size, spikes.End));
            if (!isBinned)
            {
                events = RowPieces.List(ref tile.Window, tile.Shared, ref storage, some, tile.Neurons);
            }

            for (int done = 0; done < events; done += GroupMemory.Batch)
            {
                int batch = Math.Min(GroupMemory.Batch, events - done);
                for (int index = Group.IdxX; index < batch; index += Group.DimX)
                {
                    long packed = isBinned
                        ? tile.Window.Bins[bin + 1 + index]
                        : Listed(ref tile, ref storage, some.Count, done + index);
                    EventLists.Add(tile.Shared, index, packed);
                }

                Group.Barrier();
                for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
                {
                    AddUp(ref tile, ref connection, first, neuron);
                }

                Group.Barrier();
            }
        }
    }

    private static long Listed(ref Tile tile, ref StorageEntry storage, int pieces, int synapse)
    {
        int piece = RowPieces.Holding(tile.Shared, pieces, synapse);
        long position = tile.Shared.PieceStart(piece) + synapse;
        return SynapticEvent.Pack(piece, position, storage.Column(ref tile.Window, position));
    }

    private static void AddUp(ref Tile tile, ref ConnectionEntry connection, int firstArrival, int neuron)
    {
        int index = EventLists.TakeSorted(tile.Shared, neuron - tile.Neurons.First);
        if (index == EventLists.End)
        {
            return;
        }

        ref float target = ref tile.Window.At<float>(connection.Target, neuron);
        float sum = target;
        for (; index != EventLists.End; index = tile.Shared.Link(index))
        {
            long packed = tile.Shared.Event(index);
            int arrival = firstArrival + SynapticEvent.Arrival(packed);
            sum += TSynapse.Transmit(ref tile, ref connection, arrival, neuron, SynapticEvent.Position(packed));
            tile.Events++;
        }

        target = sum;
    }
}
