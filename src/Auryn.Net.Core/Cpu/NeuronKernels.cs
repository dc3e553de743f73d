using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// A vector of neurons in a <see cref="StateTable"/>. Variables from <c>perNeuron</c> on are read from <c>shared</c>.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct NeuronVector<T>(
    float* first,
    nint stride,
    int perNeuron,
    float* shared,
    int* ids,
    StepNoise noise
) : INeuronState<T>
    where T : struct, ILane<T>, ICpuLane<T>
{
    public T this[int variable]
    {
        [MethodImpl(AggressiveInlining)]
        get =>
            T.Load(
                variable < perNeuron
                    ? first + (variable * stride)
                    : shared + ((variable - perNeuron) * StateTable.SharedWidth)
            );
        [MethodImpl(AggressiveInlining)]
        set => T.Store(first + (variable * stride), value);
    }

    [MethodImpl(AggressiveInlining)]
    public T Uniform(int draw) => noise.Uniform(T.Load(ids), draw);

    [MethodImpl(AggressiveInlining)]
    public T Normal(int draw) => noise.Normal(T.Load(ids), draw);
}

/// <summary>A kernel that advances the variables of a table, and keeps them free of denormals.</summary>
internal abstract unsafe class TableKernel(StateTable table) : Kernel
{
    protected float* Values { get; } = table.Values.Pointer;

    protected nint Stride { get; } = table.Stride;

    [MethodImpl(AggressiveOptimization)]
    protected void Sweep(long step)
    {
        for (int variable = 0; variable < table.PerNeuron; variable++)
        {
            var all = new Span<float>(Values + (variable * Stride), table.Stride);
            int count = table.CountOf(variable);
            if (!Denormals.Flush(all[..count]))
            {
                throw table.NotFinite(variable, step);
            }

            Denormals.Flush(all[count..]);
        }
    }
}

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
        int count = group.Own.Count,
            fired;
        fixed (int* spikes = group.Fired.Reserve(count + T.Width))
        {
            // The padding of the last vector may fire too.
            for (fired = Update(spikes, count, new(group.NoiseKey, step)); fired > 0 && spikes[fired - 1] >= count; )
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
        int* next = spikes,
            allIds = ids;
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
        (int perTarget, int count, float k) = (
            stage.State.PerNeuron,
            target.Own.Count,
            target.Layout.CurrentToVoltage.GetValueOrDefault()
        );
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
