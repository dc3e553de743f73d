using System.Runtime.CompilerServices;
using Auryn.Net;

namespace SpikeNet.Examples;

/// <summary>
/// A rule of your own, on a <see cref="ComplexMatrix"/>: learning from a delayed reward. A post spike adds the
/// presynaptic trace to a second state e, the eligibility. Then <c>de/dt = -e/tau_eligibility</c> and <c>dw/dt = reward
/// * e</c>.
/// </summary>
public struct EligibilityRule() : ISlowLearningRule
{
    private const int Eligibility = 1;
    private float decay;
    private float gain;

    [Parameter("1/s")]
    public float Reward { get; init; }

    [Parameter("s")]
    public float TauPre { get; init; } = 20e-3f;

    [Parameter("s")]
    public float TauEligibility { get; init; } = 0.5f;

    public readonly float Interval => 10e-3f;

    public void Prepare(RuleLayout layout)
    {
        layout.PreTrace(0, TauPre);
        layout.State(Eligibility);

        // The exact solution over one interval. Decay is exp(-dt/tau), with the same bits on every machine.
        decay = layout.Decay(TauEligibility / layout.Steps(Interval));
        gain = Reward * TauEligibility * (1 - decay);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => synapse.Weight;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => synapse[Eligibility] += synapse.Pre(0);

    public readonly void Evolve(IReadOnlyList<StateVector> states)
    {
        states[0].Saxpy(gain, states[Eligibility]);
        states[Eligibility].Scale(decay);
    }
}
