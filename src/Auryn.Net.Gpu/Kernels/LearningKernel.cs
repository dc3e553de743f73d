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
        int target
    )
    {
        var column = new Column(ref tile.Window, ref storage, target);
        for (long at = column.First + Group.IdxX; at < column.End; at += Group.DimX)
        {
            if (column.Find(ref tile.Window, ref storage, at, out int row, out long position))
            {
                rule.PostSpike<ScalarLane, OneSynapse>(
                    new(ref tile, ref connection, row, target, position, RuleEvent.PostSpike)
                );
            }
        }
    }
}
