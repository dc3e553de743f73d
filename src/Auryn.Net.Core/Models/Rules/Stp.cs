namespace Auryn.Net;

/// <summary>
/// Short-term depression and facilitation (Tsodyks and Markram). A spike transmits <c>w*x*u</c>, with
/// x and u kept per source. The weights do not change, so every storage can carry it.
/// </summary>
public readonly struct Stp() : IExtendedRule
{
    private const int Depletion = 0;
    private const int Facilitation = 1;

    /// <summary>The release probability at rest.</summary>
    [Parameter]
    public float UJump { get; init; } = 0.01f;

    /// <summary>The recovery time of the resources, x.</summary>
    [Parameter("s")]
    public float TauD { get; init; } = 0.2f;

    /// <summary>The decay time of the facilitation of u.</summary>
    [Parameter("s")]
    public float TauF { get; init; } = 1;

    /// <inheritdoc/>
    public void Prepare(RuleLayout layout)
    {
        // 1 - x and u - u_jump relax to 0, so they are two variables with jumps of their own.
        Check.Probability(UJump);
        Check.That(layout.Fraction(TauD) <= 1 && layout.Fraction(TauF) <= 1, "tau_d and tau_f must be at least dt.");
        layout.PreVariable(Depletion, layout.Dt / TauD);
        layout.PreVariable(Facilitation, layout.Dt / TauF);
        layout.IsStatic = true;
    }

    /// <summary>The weight, which the engine scales by the spike's <c>x*u</c>.</summary>
    public T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => synapse.Weight;

    /// <summary>Changes nothing.</summary>
    public void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> { }

    /// <summary>The spike's <c>x*u</c>, which it takes from x at once.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Gain<T, TNeuron>(TNeuron source)
        where T : struct, ILane<T>
        where TNeuron : struct, IRuleNeuron<T>
    {
        T u = source[Facilitation] + UJump;
        T release = (1f - source[Depletion]) * u;
        source.Add(Depletion, release);
        source.Add(Facilitation, (1f - u) * UJump);
        return release;
    }
}
