namespace Auryn.Net;

/// <summary>Adds a step's spikes to a trace, and folds in its decay at the end of a period.</summary>
internal sealed unsafe class TraceKernel<T>(Trace trace) : Kernel
    where T : struct, ILane<T>, ICpuLane<T>
{
    private readonly SpikeLog spikes = trace.Spikes.Log;
    private readonly int delay = trace.Spikes.Delay;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        float* values = trace.Values.Pointer;
        float jump = trace.Jump(step);
        foreach (int neuron in trace.CountsSpikes ? spikes[step - delay] : [])
        {
            values[neuron] += jump;
        }

        if (trace.EndsPeriod(step))
        {
            T decay = trace.PeriodDecay;
            DecayCorrection correction = trace.Correction;
            nint count = trace.Count;
            for (nint at = 0; at < count; at += T.Width)
            {
                T.Store(values + at, Trace.Fold(T.Load(values + at), decay, correction, step + 1));
            }
        }
    }
}
