namespace Auryn.Net.Gpu;

/// <summary>Up to <see cref="Tile.Size"/> spikes that one thread group takes through a connection's rows.</summary>
internal readonly struct BinningJob(int connection, int shelf, Extent spikes)
{
    public const int Words = 4;

    public readonly int Connection = connection;
    public readonly int Shelf = shelf;
    public readonly Extent Spikes = spikes;
}

/// <summary>
/// Reads each row that a spike reaches once, before the step loop, and puts each of its synapses into the bin of its
/// target's tile. So a tile never hears of a spike that misses it.
/// </summary>
internal static class BinningKernel
{
    public static void Run(Window window, int firstJob)
    {
        var shared = GroupMemory.Allocate();
        ArrayView<long> tables = window.Tables.Cast<long>();
        BinningJob job = shared.Share<BinningJob>(window.Arrivals.Cast<long>(), firstJob + Grid.IdxX);
        ConnectionEntry connection = shared.Share<ConnectionEntry>(tables, job.Connection);
        StorageEntry storage = shared.Share<StorageEntry>(tables, connection.Storage);
        int synapses = RowPieces.List(ref window, shared, ref storage, job.Spikes);
        for (int synapse = Group.IdxX; synapse < synapses; synapse += Group.DimX)
        {
            int piece = RowPieces.Holding(shared, job.Spikes.Count, synapse);
            long position = shared.PieceStart(piece) + synapse;
            int column = storage.Column(ref window, position);
            long bin = connection.Bins.BinAt(job.Shelf, column / Tile.Size);

            // A bin that overflows goes on counting, which tells its tile to search the rows itself.
            int place = Atomic.Add(ref window.Bins.Cast<int>()[2 * bin], 1);
            if (place < connection.Bins.Capacity)
            {
                window.Bins[bin + 1 + place] = SynapticEvent.Pack(job.Spikes.First + piece, position, column);
            }
        }

        LoopGuard.Check(ref window);
    }
}
