using static System.FormattableString;

namespace Auryn.Net;

/// <summary>
/// What IF, AIF and AIF2 share: AMPA, NMDA and GABA conductances, and a threshold that a spike raises.
/// </summary>
internal readonly struct NmdaMembrane
{
    public const int Ampa = 2;
    public const int Gaba = 3;
    public const int Nmda = 4;
    public const int Variables = 5;
    private const int Mem = 0;
    private const int Thr = 1;
    private readonly float rest;
    private readonly float reset;
    private readonly float threshold;
    private readonly float thresholdJump;
    private readonly float thresholdDecay;
    private readonly float k;
    private readonly float gabaReversal;
    private readonly float ampaShare;
    private readonly float nmdaShare;
    private readonly float nmdaRise;
    private readonly float nmdaDecay;

    public NmdaMembrane(
        NeuronLayout layout,
        float rest,
        float reset,
        float threshold,
        float dthr,
        float tauThr,
        float tauMem,
        float tauAmpa,
        float tauGaba,
        float eRevGaba,
        float ampaNmdaRatio,
        NmdaFilter nmda
    )
    {
        ampaShare = (float)(ampaNmdaRatio / (Check.NotNegative(ampaNmdaRatio) + 1));
        nmdaShare = (float)(1 / (ampaNmdaRatio + 1.0));
        layout.Voltage(Mem, "mem", rest);
        layout.Variable(Thr, "thr");
        layout.Conductance(Ampa, "g_ampa", ampaShare);
        layout.Conductance(Gaba, "g_gaba");
        layout.Conductance(Nmda, "g_nmda", nmdaShare);
        k = layout.Membrane(layout.Dt / Check.Positive(tauMem), "tau_mem");
        this.rest = rest;
        this.reset = reset;
        this.threshold = threshold;
        thresholdJump = dthr;
        gabaReversal = eRevGaba;
        thresholdDecay = layout.DecayOf(Thr, tauThr);
        AmpaDecay = layout.DecayOf(Ampa, tauAmpa);
        GabaDecay = layout.DecayOf(Gaba, tauGaba);
        nmdaRise = nmda.Rise;
        nmdaDecay = layout.DecayAtRate(Nmda, nmda.Rate, rounded: 1 - nmdaRise);
        WarnOfLimits(layout);
    }

    public float AmpaDecay { get; }

    public float GabaDecay { get; }

    [MethodImpl(AggressiveInlining)]
    public T FollowAmpa<T>(T nmda, T ampa)
        where T : struct, ILane<T> => (nmda + (ampa * nmdaRise)) * nmdaDecay;

    /// <summary>The order of the adapting models, whose conductances decay before they act.</summary>
    [MethodImpl(AggressiveInlining)]
    public Mask<T> DecayThenIntegrate<T, TState>(TState state, T adaptation)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T ampa = state[Ampa] * AmpaDecay;
        T gaba = state[Gaba] * GabaDecay;
        T nmda = FollowAmpa(state[Nmda], ampa);
        state[Ampa] = ampa;
        state[Gaba] = gaba;
        state[Nmda] = nmda;
        return Integrate(state, ampa, nmda, gaba + adaptation);
    }

    [MethodImpl(AggressiveInlining)]
    public Mask<T> Integrate<T, TState>(TState state, T ampa, T nmda, T inhibition)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[Mem];
        T raised = state[Thr] * thresholdDecay;
        T drive = rest - mem - (((ampa * ampaShare) + (nmda * nmdaShare)) * mem) - (inhibition * (mem - gabaReversal));
        mem = LaneMath.Clamp(mem + (drive * k), gabaReversal, 0f);
        Mask<T> fires = mem > raised + threshold;
        state[Mem] = T.Select(fires, reset, mem);
        state[Thr] = T.Select(fires, thresholdJump, raised);
        return fires;
    }

    private void WarnOfLimits(NeuronLayout layout)
    {
        layout.WarnIfBelowFloor("e_rest", rest, gabaReversal);
        layout.WarnIfBelowFloor("e_reset", reset, gabaReversal);
        if (threshold >= 0)
        {
            layout.Warn(
                "threshold",
                Invariant($"threshold = {threshold} is never reached, since this model clamps mem at 0 V. ")
                    + "Give potentials as measured, such as e_rest = -70e-3 and threshold = -50e-3."
            );
        }

        if (nmdaDecay == 1)
        {
            layout.Warn(
                "tau_nmda",
                "tau_nmda is so many steps that 32-bit rounding loses part of what g_ampa adds to g_nmda. "
                    + "It is in seconds: shorten it, or make dt longer."
            );
        }
    }
}
