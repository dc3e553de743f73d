namespace Auryn.Net.Gpu;

/// <summary>
/// Delivers spikes through a dense matrix or a bitmask. The threads fetch the tile's bits of a batch of rows once, and
/// neighbouring threads then read neighbouring synapses.
/// </summary>
internal readonly struct DenseKernel<TSynapse> : IStage
    where TSynapse : struct, ITransmission
{
    private const int Batch = GroupMemory.Batch / BitRows.BlockWords;

    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Share<ConnectionEntry>(entry);
        StorageEntry storage = tile.Share<StorageEntry>(connection.Storage);
        if (Group.IdxX == 0)
        {
            Extent arriving = tile.Window.Arriving(connection.Feed, tile.Step);
            tile.Shared.Count(0) = arriving.First;
            tile.Shared.Count(1) = arriving.End;
        }

        Group.Barrier();
        int end = tile.Shared.Count(1);
        for (int first = tile.Shared.Count(0); first < end; first += Batch)
        {
            var spikes = new Extent(first, Math.Min(first + Batch, end));
            Fetch(ref tile, ref storage, spikes);
            for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
            {
                AddUp(ref tile, ref connection, storage.Pitch, spikes, neuron);
            }

            Group.Barrier();
        }
    }

    /// <summary>The rows and their bits borrow the room of a sparse connection's pieces and links.</summary>
    private static ref int Row(ref Tile tile, int spike) => ref tile.Shared.PieceEnd(spike);

    private static ref int Bits(ref Tile tile, int word) => ref tile.Shared.Link(word);

    private static void Fetch(ref Tile tile, ref StorageEntry storage, Extent spikes)
    {
        for (int spike = Group.IdxX; spike < spikes.Count; spike += Group.DimX)
        {
            Row(ref tile, spike) = tile.Window.Arrivals[spikes.First + spike];
        }

        Group.Barrier();
        int block = BitRows.Word(tile.Neurons.First);
        for (int word = Group.IdxX; word < spikes.Count * BitRows.BlockWords; word += Group.DimX)
        {
            int row = Row(ref tile, word / BitRows.BlockWords);
            Bits(ref tile, word) = storage.BitWord(ref tile.Window, row, block + (word % BitRows.BlockWords));
        }

        Group.Barrier();
    }

    private static void AddUp(ref Tile tile, ref ConnectionEntry connection, int pitch, Extent spikes, int neuron)
    {
        ref float target = ref tile.Window.At<float>(connection.Target, neuron);
        float sum = target;
        for (int spike = 0; spike < spikes.Count; spike++)
        {
            int bits = Bits(ref tile, (spike * BitRows.BlockWords) + (neuron % BitRows.BlockWords));
            if ((bits & (int)BitRows.Bit(neuron)) != 0)
            {
                long position = ((long)Row(ref tile, spike) * pitch) + neuron;
                sum += TSynapse.Transmit(ref tile, ref connection, spikes.First + spike, neuron, position);
                tile.Events++;
            }
            else if (pitch > 0)
            {
                // A dense row adds its absent synapses as zeros on the CPU, which turns -0 into 0.
                sum = sum == 0f ? 0f : sum;
            }
        }

        target = sum;
    }
}
