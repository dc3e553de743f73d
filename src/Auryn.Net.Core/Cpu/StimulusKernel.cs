namespace Auryn.Net;

/// <summary>Adds a stimulus to its variable.</summary>
internal sealed unsafe class StimulusKernel<T>(Stimulus stimulus) : Kernel
    where T : struct, ILane<T>, ICpuLane<T>
{
    private readonly float* variable =
        stimulus.Target.State.Values.Pointer + stimulus.Target.State.StartOf(stimulus.Variable);
    private readonly float* chosen = stimulus.Gains is { } marks ? marks.Pointer : null;
    private readonly int* allIds = stimulus.Target.Ids.Pointer;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        if (step < stimulus.StartStep || step >= stimulus.StopStep)
        {
            return;
        }

        StimulusLaw law = stimulus.Law;
        var noise = new StepNoise(stimulus.Key, step);
        var table = new Table(stimulus.Table.Pointer);
        float* values = variable;
        float* gains = chosen;
        int* ids = allIds;
        nint count = stimulus.Target.Own.Count;
        for (nint at = 0; at < count; at += T.Width)
        {
            T amount = law.Amount(T.Load(ids + at), noise, table);
            if (gains is not null)
            {
                amount *= T.Load(gains + at);
            }

            T.Store(values + at, T.Load(values + at) + amount);
        }
    }

    private readonly struct Table(float* entries) : IFloatTable
    {
        public float this[int index] => entries[index];
    }
}
