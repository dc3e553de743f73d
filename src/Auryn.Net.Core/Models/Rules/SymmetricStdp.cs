namespace Auryn.Net;

/// <summary>
/// The inhibitory plasticity of Vogels et al. (2011), which moves the targets to a rate. On arrival it
/// transmits, then <c>w += eta*(post - 2*kappa*tau)</c>; on a post spike <c>w += eta*pre</c>.
/// </summary>
public struct SymmetricStdp() : ILearningRule
{
    private float offset;
    private float floorOfRise;

    /// <summary>The learning rate. Required.</summary>
    [Parameter]
    public float Eta { get; init; } = float.NaN;

    /// <summary>The target rate. Required.</summary>
    [Parameter("Hz")]
    public float Kappa { get; init; } = float.NaN;

    /// <summary>The decay time of both traces.</summary>
    [Parameter("s")]
    public float Tau { get; init; } = 20e-3f;

    /// <summary>The lowest weight.</summary>
    [Parameter]
    public float WMin { get; init; }

    /// <summary>The highest weight. Required.</summary>
    [Parameter]
    public float WMax { get; init; } = float.NaN;

    /// <inheritdoc/>
    public void Prepare(RuleLayout layout)
    {
        layout.PreTrace(0, Tau);
        layout.PostTrace(0, Tau);
        layout.Bounds(WMin, WMax);
        offset = (float)(2 * Check.NotNegative(Kappa) * Tau);

        // Only a negative rate turns the rise into a fall.
        floorOfRise = Eta < 0 ? WMin : float.MinValue;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T weight = synapse.Weight;
        synapse.Weight = LaneMath.Clamp(weight + ((synapse.Post(0) - offset) * Eta), WMin, WMax);
        return weight;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> =>
        synapse.Weight = LaneMath.Clamp(synapse.Weight + (synapse.Pre(0) * Eta), floorOfRise, WMax);
}
