namespace Auryn.Net.Gpu;

/// <summary>Something that is kept per source, and the spikes that it sees.</summary>
internal struct SourceEntry
{
    /// <summary>The place of its <see cref="ISourceStage"/> among the kinds of the kernel.</summary>
    public int Kind;

    /// <summary>Where the tables hold its trace or its connection.</summary>
    public int Entry;
    public int Count;
    public int Feed;
}

/// <summary>Takes what is kept for one source through a window.</summary>
internal interface ISourceStage
{
    static abstract void Run(ref Window window, ref SourceEntry source, int kind, int neuron);
}

/// <summary>The kinds that a network needs, as a list of types, since a GPU has no virtual calls.</summary>
internal readonly struct SourceKinds<TFirst, TRest> : ISourceStage
    where TFirst : struct, ISourceStage
    where TRest : struct, ISourceStage
{
    public static void Run(ref Window window, ref SourceEntry source, int kind, int neuron)
    {
        if (kind == 0)
        {
            TFirst.Run(ref window, ref source, kind, neuron);
        }
        else
        {
            TRest.Run(ref window, ref source, kind - 1, neuron);
        }
    }
}

/// <summary>A trace that counts spikes. It ends every list of kinds.</summary>
internal readonly struct SpikeCount : ISourceStage
{
    public const int Kind = -1;

    public static void Run(ref Window window, ref SourceEntry source, int kind, int neuron)
    {
        TraceEntry trace = window.Entry<TraceEntry>(source.Entry);
        float value = window.At<float>(trace.Values, neuron);
        for (int step = 0; step < window.Steps; step++)
        {
            trace.Show(ref window, step, neuron, value);
            Extent spikes = SourceKernel.SpikesOf(ref window, source.Feed, step, neuron);
            for (int spike = spikes.First; spike < spikes.End; spike++)
            {
                value += trace.Jump(ref window, step);
            }

            value = trace.EndStep(ref window, step, neuron, value);
        }

        window.At<float>(trace.Values, neuron) = value;
    }
}

/// <summary>The variables that a rule changes itself, and the gain that it gives each spike.</summary>
internal readonly struct RuleSources<TGain, TAfter> : ISourceStage
    where TGain : struct, INeuronEvent
    where TAfter : struct, INeuronEvent
{
    public static void Run(ref Window window, ref SourceEntry source, int kind, int neuron)
    {
        ConnectionEntry connection = window.Entry<ConnectionEntry>(source.Entry);
        for (int step = 0; step < window.Steps; step++)
        {
            Extent spikes = SourceKernel.SpikesOf(ref window, source.Feed, step, neuron);
            for (int spike = spikes.First; connection.Gains != 0 && spike < spikes.End; spike++)
            {
                var before = new RuleNeuron(ref window, ref connection, step, neuron, RuleEvent.Gain);
                window.Gain(connection.Gains, spike) = TGain.Run(ref window, connection.Rule, before);
            }

            for (int index = 0; index < connection.PreCount; index++)
            {
                ref TraceEntry trace = ref window.Entry<TraceEntry>(connection.PreTraces + index);
                if (trace.CountsSpikes == 0)
                {
                    trace.Show(ref window, step, neuron, window.At<float>(trace.Values, neuron));
                }
            }

            for (int spike = spikes.First; spike < spikes.End; spike++)
            {
                var after = new RuleNeuron(ref window, ref connection, step, neuron, RuleEvent.AfterArrival);
                TAfter.Run(ref window, connection.Rule, after);
            }

            for (int index = 0; index < connection.PreCount; index++)
            {
                ref TraceEntry trace = ref window.Entry<TraceEntry>(connection.PreTraces + index);
                if (trace.CountsSpikes == 0)
                {
                    ref float value = ref window.At<float>(trace.Values, neuron);
                    value = trace.EndStep(ref window, step, neuron, value);
                }
            }
        }
    }
}

/// <summary>
/// Takes what is kept per presynaptic neuron through a window, before the step loop. Tiles run at their own pace
/// and all read it, so it leaves them each step's value of a trace, and each spike's gain. A source has the same
/// thread in every entry, so a rule finds the counts of the entries before its own.
/// </summary>
internal static class SourceKernel
{
    public static void Run<TKinds>(Window window, Extent sources)
        where TKinds : struct, ISourceStage
    {
        for (int at = sources.First; at < sources.End; at++)
        {
            SourceEntry source = window.Entry<SourceEntry>(at);
            for (long neuron = Grid.GlobalIndex.X; neuron < source.Count; neuron += Grid.DimX * Group.DimX)
            {
                TKinds.Run(ref window, ref source, source.Kind, (int)neuron);
            }
        }

        LoopGuard.Check(ref window);
    }

    /// <summary>One neuron's arrivals in a step. A replayed file can hold several.</summary>
    public static Extent SpikesOf(ref Window window, int feed, int step, int neuron)
    {
        Extent all = window.Arriving(feed, step);
        int first = all.First;
        for (int last = all.End; first < last; )
        {
            int middle = first + ((last - first) >> 1);
            if (window.Arrivals[middle] < neuron)
            {
                first = middle + 1;
            }
            else
            {
                last = middle;
            }
        }

        int end = first;
        while (end < all.End && window.Arrivals[end] == neuron)
        {
            end++;
        }

        return new(first, end);
    }
}
