namespace Auryn.Net.Gpu;

/// <summary>
/// Runs a rule at every synapse when the clock reaches a multiple of its interval. Each thread takes the columns of
/// its own neurons.
/// </summary>
internal readonly struct IntervalKernel<TRule> : IStage
    where TRule : unmanaged, IExtendedRule
{
    public static void Run(ref Tile tile, int entry)
    {
        ConnectionEntry connection = tile.Share<ConnectionEntry>(entry);
        RuleEntry inputs = tile.Window.Entry<RuleEntry>(connection.RuleInputs);
        if ((tile.Clock + 1) % inputs.Interval != 0)
        {
            return;
        }

        StorageEntry storage = tile.Window.Entry<StorageEntry>(connection.Storage);
        TRule rule = tile.Window.Entry<TRule>(connection.Rule);
        int flushed = Denormals.AreDueAfterInterval(tile.Clock, inputs.Interval) ? inputs.IntervalStates : 0;
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            var column = new Column(ref tile.Window, ref storage, neuron);
            for (long at = column.First; at < column.End; at++)
            {
                if (column.Find(ref tile.Window, ref storage, at, out int row, out long position))
                {
                    var synapse = new OneSynapse(ref tile, ref connection, row, neuron, position, RuleEvent.OnInterval);
                    rule.OnInterval<ScalarLane, OneSynapse>(synapse);
                    for (int states = flushed; states != 0; )
                    {
                        int state = Tile.TakeBit(ref states);
                        synapse[state] = Denormals.Flush(synapse[state]);
                    }
                }
            }
        }
    }
}
