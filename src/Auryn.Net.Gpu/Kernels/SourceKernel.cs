namespace Auryn.Net.Gpu;

/// <summary>A presynaptic trace, or the two traces of an STP connection, and the spikes that it sees.</summary>
internal struct SourceEntry
{
    public int Traces;
    public int Feed;

    /// <summary>Which gains an STP connection writes, counted from 1; 0 for a plain trace.</summary>
    public int Gains;
    public Stp Rule;
}

/// <summary>
/// Takes what is kept per presynaptic neuron through a window, before the step loop. Tiles run at their own pace
/// and all read it, so it leaves them each step's value of a trace, and each spike's gain under STP.
/// </summary>
internal static class SourceKernel
{
    public static void Run(Window window, Extent sources)
    {
        for (int at = sources.First; at < sources.End; at++)
        {
            SourceEntry source = window.Entry<SourceEntry>(at);
            int count = window.Entry<TraceEntry>(source.Traces).Count;
            for (long neuron = Grid.GlobalIndex.X; neuron < count; neuron += Grid.DimX * Group.DimX)
            {
                if (source.Gains == 0)
                {
                    Count(ref window, ref source, (int)neuron);
                }
                else
                {
                    Release(ref window, ref source, (int)neuron);
                }
            }
        }

        LoopGuard.Check(ref window);
    }

    private static void Count(ref Window window, ref SourceEntry source, int neuron)
    {
        TraceEntry trace = window.Entry<TraceEntry>(source.Traces);
        float value = window.At<float>(trace.Values, neuron);
        for (int step = 0; step < window.Steps; step++)
        {
            trace.Snapshot(ref window, step, neuron) = value * trace.Scale(ref window, step);
            Extent spikes = SpikesOf(ref window, source.Feed, step, neuron);
            for (int spike = spikes.First; spike < spikes.End; spike++)
            {
                value += trace.Jump(ref window, step);
            }

            value = trace.After(window.Start + step, value);
        }

        window.At<float>(trace.Values, neuron) = value;
    }

    private static void Release(ref Window window, ref SourceEntry source, int neuron)
    {
        TraceEntry depletion = window.Entry<TraceEntry>(source.Traces);
        TraceEntry facilitation = window.Entry<TraceEntry>(source.Traces + 1);
        float depleted = window.At<float>(depletion.Values, neuron);
        float facilitated = window.At<float>(facilitation.Values, neuron);
        for (int step = 0; step < window.Steps; step++)
        {
            Extent spikes = SpikesOf(ref window, source.Feed, step, neuron);
            for (int spike = spikes.First; spike < spikes.End; spike++)
            {
                float gain = source.Rule.Release(
                    depleted * depletion.Scale(ref window, step),
                    facilitated * facilitation.Scale(ref window, step),
                    out float jump
                );
                window.Gain(source.Gains, spike) = gain;
                depleted += gain * depletion.Jump(ref window, step);
                facilitated += jump * facilitation.Jump(ref window, step);
            }

            depleted = depletion.After(window.Start + step, depleted);
            facilitated = facilitation.After(window.Start + step, facilitated);
        }

        window.At<float>(depletion.Values, neuron) = depleted;
        window.At<float>(facilitation.Values, neuron) = facilitated;
    }

    /// <summary>One neuron's arrivals in a step. A replayed file can hold several.</summary>
    private static Extent SpikesOf(ref Window window, int feed, int step, int neuron)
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
