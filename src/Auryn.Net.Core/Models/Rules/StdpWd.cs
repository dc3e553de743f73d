namespace Auryn.Net;

/// <summary>
/// Weight-dependent STDP. Depression grows with <c>w^mu_minus</c>, and potentiation with
/// <c>(w_max - w)^mu_plus</c>.
/// </summary>
public struct StdpWd() : ILearningRule
{
    private float depression;
    private float potentiation;

    /// <summary>The learning rate. Required.</summary>
    [Parameter]
    public float Lambda { get; init; } = float.NaN;

    /// <summary>Depression relative to potentiation.</summary>
    [Parameter]
    public float Alpha { get; init; } = 1;

    /// <summary>The exponent of potentiation.</summary>
    [Parameter]
    public float MuPlus { get; init; } = 1;

    /// <summary>The exponent of depression.</summary>
    [Parameter]
    public float MuMinus { get; init; } = 1;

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
        depression = (float)(
            (double)Lambda * Alpha * PortableMath.Pow(Check.Positive(WMax), 1 - Check.NotNegative(MuMinus))
        );
        potentiation = (float)(Lambda * PortableMath.Pow(WMax, 1 - Check.NotNegative(MuPlus)));
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T weight = LaneMath.Clamp(synapse.Weight, WMin, WMax);
        T loss = LaneMath.Pow(weight, MuMinus) * depression * synapse.Post(0);
        synapse.Weight = LaneMath.Clamp(weight - loss, WMin, WMax);
        return weight;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T weight = synapse.Weight;
        T gain = LaneMath.Pow(WMax - weight, MuPlus) * potentiation * synapse.Pre(0);
        synapse.Weight = LaneMath.Clamp(weight + gain, WMin, WMax);
    }
}
