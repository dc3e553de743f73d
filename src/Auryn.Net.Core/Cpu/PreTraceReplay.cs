namespace Auryn.Net;

/// <summary>
/// Recomputes what a presynaptic trace of one source was in each step since its row was last up to date. No spike
/// has arrived in between, so it repeats the trace's own decay, operation for operation, and gets the same bits.
/// </summary>
internal sealed unsafe class PreTraceReplay<T>
    where T : struct, ILane<T>, ICpuLane<T>
{
    private readonly Trace trace;
    private readonly DecayCorrection correction;
    private readonly HostArray<float> scales;

    // A spike counts from the step after its arrival, so the first step has a stored value of its own.
    private readonly HostArray<Stored> stored;

    public PreTraceReplay(Trace trace, int index)
    {
        Index = index;
        this.trace = trace;
        correction = trace.Correction;
        scales = new(trace.Period);
        stored = new(trace.Count);
        trace.Scales.CopyTo(scales.Write());
    }

    /// <summary>The index by which the rule reads the trace.</summary>
    public int Index { get; }

    /// <summary>Starts a source's replay from the trace as it is now.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Restart(int source) =>
        stored.Pointer[source] = new(trace.Values.Pointer[source], trace.Values.Pointer[source]);

    /// <summary>Notes a spike that arrives in the first step of the replay, before the trace counts it.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddSpike(int source, long step)
    {
        if (trace.CountsSpikes)
        {
            stored.Pointer[source].Later += trace.Jump(step);
        }
        else
        {
            Restart(source);
        }
    }

    /// <summary>Notes what the rule has made of its own variable, at the end of that step.</summary>
    [MethodImpl(AggressiveInlining)]
    public void TakeChange(int source) => stored.Pointer[source].Later = trace.Values.Pointer[source];

    /// <summary>
    /// Writes the values from one step up to another, and some beyond: to the end of a period, in whole vectors.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Write(int source, long first, long last, float* values)
    {
        (float before, float value) = stored.Pointer[source];
        float* next = values;
        long step = first;
        while (step <= last)
        {
            nint phase = (nint)(step & (trace.Period - 1));
            nint count = trace.Period - phase;
            float* factors = scales.Pointer + phase;
            for (nint at = 0; at < count; at += T.Width)
            {
                T.Store(next + at, T.Load(factors + at) * value);
            }

            next += count;
            step += count;
            value = Trace.Fold<ScalarLane>(value, trace.PeriodDecay, correction, step).Value;
        }

        *values = before * trace.Scale(first);
    }

    /// <summary>
    /// Writes the stored value of each period from that of one step up to that of another. Returns the stored value of
    /// the first step.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public float WritePeriods(int source, long first, long last, float* values)
    {
        (float before, float value) = stored.Pointer[source];
        *values = value;
        for (long step = (first & -trace.Period) + trace.Period; step <= last; step += trace.Period)
        {
            value = Trace.Fold<ScalarLane>(value, trace.PeriodDecay, correction, step).Value;
            *++values = value;
        }

        return before;
    }

    private record struct Stored(float First, float Later);
}
