namespace Auryn.Net.Gpu;

/// <summary>The addresses of a variable of the targets, and of a rule's copy of it.</summary>
internal struct CopyEntry
{
    public long From;
    public long To;
}

/// <summary>Copies a variable of the targets for a rule to read, so that it holds still during an event.</summary>
internal readonly struct TargetCopyKernel : IStage
{
    public static void Run(ref Tile tile, int entry)
    {
        CopyEntry copy = tile.Window.Entry<CopyEntry>(entry);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            tile.Window.At<float>(copy.To, neuron) = tile.Window.At<float>(copy.From, neuron);
        }
    }
}

/// <summary>Changes what a rule keeps per target: for those that have fired, or for all in a step.</summary>
internal readonly struct TargetKernel<TEvent> : IStage
    where TEvent : struct, INeuronEvent
{
    public static void Run(ref Tile tile, int entry)
    {
        // Its barriers also wait for the threads that are still setting their bits of the fired words.
        ConnectionEntry connection = tile.Share<ConnectionEntry>(entry);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            if (TEvent.Moment == RuleEvent.Step || (tile.FiredWord(neuron) & (1 << (neuron & 31))) != 0)
            {
                var target = new RuleNeuron(ref tile.Window, ref connection, tile.Step, neuron, TEvent.Moment);
                TEvent.Run(ref tile.Window, connection.Rule, target);
            }
        }
    }
}
