using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Auryn.Net;

/// <summary>Updates a group in one pass over its variables, and collects its spikes.</summary>
internal sealed unsafe class NeuronKernel<T, TModel>(NeuronGroup group) : TableKernel(group.State)
    where T : struct, ILane<T>, ICpuLane<T>
    where TModel : struct, INeuronModel
{
    private readonly int* ids = group.Ids.Pointer;

    // Used in place: spreading a parameter over the lanes is free from memory, and an operation from a register.
    [SuppressMessage("Style", "IDE0044", Justification = "A readonly struct of unknown type is copied at each call.")]
    private TModel model = (TModel)group.Model!;

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        int count = group.Own.Count;
        int fired;
        fixed (int* spikes = group.Fired.Reserve(count + T.Width))
        {
            fired = Update(spikes, count, new(group.NoiseKey, step));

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

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private int Update(int* spikes, nint count, StepNoise noise)
    {
        // Locals can stay in registers; fields would be read again after every store.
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
