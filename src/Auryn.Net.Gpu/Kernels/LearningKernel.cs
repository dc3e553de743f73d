namespace Auryn.Net.Gpu;

/// <summary>
/// Runs a rule down the column of each neuron that fired. Few fire and columns are long, so all threads share each.
/// </summary>
internal readonly struct LearningKernel<TRule> : IStage
    where TRule : unmanaged, ILearningRule
{
    public static void Run(ref Tile tile, int entry)
    {
        // Between the first barrier and the last, threads work on the synapses and traces of each other's neurons.
        Group.Barrier();
        int anyFired = 0;
        for (int first = tile.Neurons.First; first < tile.Neurons.End; first += 32)
        {
            anyFired |= tile.FiredWord(first);
        }

        if (anyFired == 0)
        {
            return;
        }

        ConnectionEntry connection = tile.Share<ConnectionEntry>(entry);
        StorageEntry storage = tile.Share<StorageEntry>(connection.Storage);
        TRule rule = tile.Window.Entry<TRule>(connection.Rule);
        for (int first = tile.Neurons.First; first < tile.Neurons.End; first += 32)
        {
            for (int fired = tile.FiredWord(first); fired != 0; )
            {
                UpdateColumn(ref tile, ref connection, ref storage, ref rule, first + Tile.TakeBit(ref fired));
            }
        }

        Group.Barrier();
    }

    private static void UpdateColumn(
        ref Tile tile,
        ref ConnectionEntry connection,
        ref StorageEntry storage,
        ref TRule rule,
        int column
    )
    {
        bool isDense = storage.Columns == Window.None;
        long first = isDense ? 0 : tile.Window.At<long>(storage.ColumnStarts, column);
        long end = isDense ? storage.Rows : tile.Window.At<long>(storage.ColumnStarts, column + 1L);
        for (long at = first + Group.IdxX; at < end; at += Group.DimX)
        {
            int row = (int)at;
            long slot = column;
            if (!isDense)
            {
                long packed =
                    storage.ColumnEntryBytes == sizeof(int)
                        ? tile.Window.At<int>(storage.ColumnEntries, at) & 0xFFFFFFFFL
                        : tile.Window.At<long>(storage.ColumnEntries, at);
                row = (int)(packed >> storage.SlotBits);
                slot = packed - ((long)row << storage.SlotBits);
            }

            if ((storage.BitWord(ref tile.Window, row, BitRows.Word(column)) & (int)BitRows.Bit(column)) != 0)
            {
                long position = storage.RowStart(ref tile.Window, row) + slot;
                rule.PostSpike<ScalarLane, OneSynapse>(new(ref tile, ref connection, row, column, position));
            }
        }
    }
}
