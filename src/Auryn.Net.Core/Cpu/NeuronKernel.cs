using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Auryn.Net;

/// <summary>Updates a group in one pass over its variables, and collects its spikes.</summary>
internal abstract unsafe class NeuronKernel(NeuronGroup group, int width) : TableKernel(group.State)
{
    [MethodImpl(AggressiveOptimization)]
    public sealed override void Run(long step)
    {
        int count = group.Own.Count;
        int fired;
        fixed (int* spikes = group.Fired.Reserve(count + width))
        {
            fired = Update(spikes, count, step);

            // The padding of the last vector may fire too.
            while (fired > 0 && spikes[fired - 1] >= count)
            {
                fired--;
            }
        }

        group.Fired.Commit(fired);
        if (Denormals.AreDue(step))
        {
            Sweep(step);
        }
    }

    /// <summary>Lists the local indices of the neurons that fire, and returns their number.</summary>
    protected abstract int Update(int* spikes, nint count, long step);
}

/// <summary>Updates a group by a generated loop.</summary>
internal sealed unsafe class GeneratedNeuronKernel(NeuronGroup group, GeneratedStep generated, int width)
    : NeuronKernel(group, width)
{
    [MethodImpl(AggressiveOptimization)]
    protected override int Update(int* spikes, nint count, long step) => generated.Run(step, spikes);
}

/// <summary>Updates a group by calling its model's own step.</summary>
internal sealed unsafe class NeuronKernel<T, TModel>(NeuronGroup group) : NeuronKernel(group, T.Width)
    where T : struct, ILane<T>, ICpuLane<T>
    where TModel : struct, INeuronModel
{
    private readonly int* ids = group.Ids.Pointer;
    private readonly ulong noiseKey = group.NoiseKey;

    // Used in place: spreading a parameter over the lanes is free from memory, and an operation from a register.
    [SuppressMessage("Style", "IDE0044", Justification = "A readonly struct of unknown type is copied at each call.")]
    private TModel model = (TModel)group.Model!;

    [MethodImpl(AggressiveOptimization)]
    protected override int Update(int* spikes, nint count, long step)
    {
        // Locals can stay in registers; fields would be read again after every store.
        var noise = new StepNoise(noiseKey, step);
        float* values = Values;
        int* next = spikes;
        int* allIds = ids;
        nint stride = Stride;
        for (nint at = 0; at < count; at += T.Width)
        {
            var neurons = new NeuronVector<T>(values + at, stride, int.MaxValue, null, allIds + at, noise);
            for (uint fires = T.ToBits(model.Step<T, NeuronVector<T>>(neurons)); fires != 0; fires &= fires - 1)
            {
                *next++ = (int)at + BitOperations.TrailingZeroCount(fires);
            }
        }

        return (int)(next - spikes);
    }
}
