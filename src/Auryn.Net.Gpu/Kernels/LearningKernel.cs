namespace Auryn.Net.Gpu;

/// <summary>
/// Runs a rule down the column of each neuron that fired. Few fire and columns are long, so all threads share each.
/// </summary>
internal readonly struct LearningKernel<TRule> : IStage
    where TRule : unmanaged, ILearningRule
{
    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Window.Entry<ConnectionEntry>(entry);
        TRule rule = tile.Window.Entry<TRule>(connection.Rule);

        // Between the two barriers, threads work on the synapses and read the traces of each other's neurons.
        Group.Barrier();
        for (int first = tile.Neurons.First; first < tile.Neurons.End; first += 32)
        {
            for (int fired = tile.FiredWord(first); fired != 0; )
            {
                int column = first + Tile.TakeBit(ref fired);
                if (connection.Columns == Window.None)
                {
                    UpdateDenseColumn(ref tile, ref connection, ref rule, column);
                }
                else
                {
                    UpdateSparseColumn(ref tile, ref connection, ref rule, column);
                }
            }
        }

        Group.Barrier();
    }

    private static void UpdateDenseColumn(ref Tile tile, ref ConnectionEntry connection, ref TRule rule, int column)
    {
        for (int pre = tile.Thread; pre < connection.Rows; pre += tile.Threads)
        {
            if (connection.Joins(ref tile.Window, pre, column))
            {
                rule.PostSpike<ScalarLane, OneSynapse>(
                    new(ref tile, ref connection, pre, column, ((long)pre * connection.Pitch) + column)
                );
            }
        }
    }

    private static void UpdateSparseColumn(ref Tile tile, ref ConnectionEntry connection, ref TRule rule, int column)
    {
        ArrayView<long> starts = tile.Window.Array<long>(connection.ColumnStarts);
        ArrayView<byte> entries = tile.Window.Array<byte>(connection.ColumnEntries);
        for (long at = starts[column] + tile.Thread, end = starts[column + 1]; at < end; at += tile.Threads)
        {
            long packed =
                connection.ColumnEntryBytes == sizeof(int)
                    ? entries.Cast<int>()[at] & 0xFFFFFFFFL
                    : entries.Cast<long>()[at];
            int pre = (int)(packed >> connection.SlotBits);
            long slot = packed - ((long)pre << connection.SlotBits);
            rule.PostSpike<ScalarLane, OneSynapse>(
                new(ref tile, ref connection, pre, column, connection.RowStart(ref tile.Window, pre) + slot)
            );
        }
    }
}
