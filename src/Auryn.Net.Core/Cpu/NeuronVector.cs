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
