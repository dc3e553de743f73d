namespace Auryn.Net;

/// <summary>
/// Short-term depression and facilitation (Tsodyks and Markram). A spike transmits <c>w*x*u</c>, with
/// x and u kept per source. The weights do not change, so every storage can carry it.
/// </summary>
public readonly struct Stp() : ILearningRule
{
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
        // 1 - x and u - u_jump relax to 0, so they are two traces with jumps of their own.
        Check.Probability(UJump);
        layout.PreTraces.Add(Recovery(layout.Dt / Check.Positive(TauD)));
        layout.PreTraces.Add(Recovery(layout.Dt / Check.Positive(TauF)));
    }

    /// <summary>The weight, which the engine scales by the spike's <c>x*u</c>.</summary>
    public T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => synapse.Weight;

    /// <summary>Changes nothing.</summary>
    public void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> { }

    /// <summary>
    /// The factor of one spike's weights, which is also what it adds to the depletion, and what it adds to the
    /// facilitation.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    internal float Release(float depletion, float facilitation, out float facilitationJump)
    {
        float u = UJump + facilitation;
        facilitationJump = UJump * (1 - u);
        return (1 - depletion) * u;
    }

    /// <summary>A trace that loses this fraction in each step.</summary>
    private static TraceShape Recovery(double fraction)
    {
        Check.That((float)fraction <= 1, "tau_d and tau_f must be at least dt.");
        double rate = fraction < 1 ? -PortableMath.LogOfComplement(fraction) : double.PositiveInfinity;
        return new(1 - (float)fraction, rate, 0);
    }
}
