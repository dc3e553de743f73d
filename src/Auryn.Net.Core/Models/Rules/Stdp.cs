namespace Auryn.Net;

/// <summary>
/// Additive pair-based STDP. On arrival it transmits, then <c>w -= eta*post</c>; on a post spike <c>w += eta*pre</c>.
/// </summary>
public readonly struct Stdp() : ILearningRule
{
    /// <summary>The learning rate. Required.</summary>
    [Parameter]
    public float Eta { get; init; } = float.NaN;

    /// <summary>The decay time of the presynaptic trace.</summary>
    [Parameter("s")]
    public float TauPre { get; init; } = 20e-3f;

    /// <summary>The decay time of the postsynaptic trace.</summary>
    [Parameter("s")]
    public float TauPost { get; init; } = 20e-3f;

    /// <summary>The lowest weight.</summary>
    [Parameter]
    public float WMin { get; init; }

    /// <summary>The highest weight. Required.</summary>
    [Parameter]
    public float WMax { get; init; } = float.NaN;

    /// <inheritdoc/>
    public void Prepare(RuleLayout layout)
    {
        layout.PreTrace(0, TauPre);
        layout.PostTrace(0, TauPost);
        layout.Bounds(WMin, WMax);
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T weight = synapse.Weight;
        synapse.Weight = LaneMath.Clamp(weight - (synapse.Post(0) * Eta), WMin, WMax);
        return weight;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> =>
        synapse.Weight = LaneMath.Clamp(synapse.Weight + (synapse.Pre(0) * Eta), WMin, WMax);
}
