namespace Auryn.Net;

/// <summary>Advances a postsynaptic model, and adds its current to the targets' potential.</summary>
internal sealed unsafe class PostsynapticKernel<T, TModel>(SparseConnection connection)
    : TableKernel(connection.Postsynaptic!.State)
    where T : struct, ILane<T>, ICpuLane<T>
    where TModel : struct, IPostsynapticModel
{
    private readonly PostsynapticStage stage = connection.Postsynaptic!;
    private readonly NeuronGroup target = connection.Target;
    private readonly float* mem =
        connection.Target.State.Values.Pointer
        + connection.Target.State.StartOf(connection.Target.State.IndexOf("mem"));

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        var model = (TModel)stage.Model;
        var noise = new StepNoise(stage.NoiseKey, step);
        int perTarget = stage.State.PerNeuron;
        int count = target.Own.Count;
        float k = target.Layout.CurrentToVoltage.GetValueOrDefault();
        int* ids = target.Ids.Pointer;
        for (nint at = 0; at < count; at += T.Width)
        {
            T potential = T.Load(mem + at);
            T current = model.Current(
                new NeuronVector<T>(Values + at, Stride, perTarget, Values + (perTarget * Stride), ids + at, noise),
                potential
            );
            T.Store(mem + at, potential + (current * k));
        }

        if (Denormals.AreDue(step))
        {
            Sweep(step);
        }
    }
}
