namespace Auryn.Net.Gpu;

/// <summary>
/// Lays the rows of up to <see cref="Tile.Size"/> spikes end to end, so that threads share their synapses evenly and
/// neighbouring threads read neighbouring synapses, however long or short the rows are.
/// </summary>
internal static class RowPieces
{
    /// <summary>Collective: lists whole rows, or with a tile's neurons only their part. Returns the synapses.</summary>
    public static int List(
        ref Window window,
        GroupMemory shared,
        ref StorageEntry storage,
        Extent spikes,
        Extent neurons = default
    )
    {
        for (int piece = Group.IdxX; piece < spikes.Count; piece += Group.DimX)
        {
            int row = window.Arrivals[spikes.First + piece];
            long start = storage.RowStart(ref window, row);
            long end = storage.RowEnd(ref window, row, start);
            if (neurons.End > 0)
            {
                start = storage.LowerBound(ref window, start, end, neurons.First);
                end = storage.LowerBound(ref window, start, end, neurons.End);
            }

            shared.PieceStart(piece) = start;
            shared.PieceEnd(piece) = (int)(end - start);
        }

        Group.Barrier();
        if (Group.IdxX == 0)
        {
            int before = 0;
            for (int piece = 0; piece < spikes.Count; piece++)
            {
                // From here on, a start counts as if the piece began with the list's first synapse.
                shared.PieceStart(piece) -= before;
                before += shared.PieceEnd(piece);
                shared.PieceEnd(piece) = before;
            }
        }

        Group.Barrier();
        int synapses = shared.PieceEnd(spikes.Count - 1);
        Group.Barrier();
        return synapses;
    }

    /// <summary>The piece that holds a synapse of the list. It lies at its start plus the synapse's number.</summary>
    public static int Holding(GroupMemory shared, int pieces, int synapse)
    {
        int first = 0;
        int last = pieces - 1;
        while (first < last)
        {
            int middle = (first + last) >> 1;
            if (shared.PieceEnd(middle) <= synapse)
            {
                first = middle + 1;
            }
            else
            {
                last = middle;
            }
        }

        return first;
    }
}
