namespace Auryn.Net;

/// <summary>
/// What IF, AIF and AIF2 share: AMPA, NMDA and GABA conductances, and a threshold that a spike raises.
/// </summary>
internal readonly struct NmdaMembrane
{
    public const int Ampa = 2,
        Gaba = 3,
        Nmda = 4,
        Variables = 5;
    private const int Mem = 0,
        Thr = 1;
    private readonly float rest,
        reset,
        threshold,
        thresholdJump,
        thresholdDecay,
        k,
        gabaReversal,
        ampaShare,
        nmdaShare,
        nmdaRise,
        nmdaDecay;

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
        float nmdaRise
    )
    {
        layout.Variable(Mem, "mem", rest);
        layout.Variable(Thr, "thr");
        layout.Variable(Ampa, "g_ampa");
        layout.Variable(Gaba, "g_gaba");
        layout.Variable(Nmda, "g_nmda");
        layout.CurrentToVoltage = k = layout.Fraction(tauMem);
        (this.rest, this.reset, this.threshold, thresholdJump, gabaReversal) = (rest, reset, threshold, dthr, eRevGaba);
        (thresholdDecay, AmpaDecay, GabaDecay) = (layout.Decay(tauThr), layout.Decay(tauAmpa), layout.Decay(tauGaba));
        (ampaShare, nmdaShare) = (
            (float)(ampaNmdaRatio / (Check.NotNegative(ampaNmdaRatio) + 1)),
            (float)(1 / (ampaNmdaRatio + 1.0))
        );
        (this.nmdaRise, nmdaDecay) = (nmdaRise, 1 - nmdaRise);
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
        T ampa = state[Ampa] * AmpaDecay,
            gaba = state[Gaba] * GabaDecay,
            nmda = FollowAmpa(state[Nmda], ampa);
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
        T mem = state[Mem],
            raised = state[Thr] * thresholdDecay;
        T drive = rest - mem - (((ampa * ampaShare) + (nmda * nmdaShare)) * mem) - (inhibition * (mem - gabaReversal));
        mem = LaneMath.Clamp(mem + (drive * k), gabaReversal, 0f);
        Mask<T> fires = mem > raised + threshold;
        state[Mem] = T.Select(fires, reset, mem);
        state[Thr] = T.Select(fires, thresholdJump, raised);
        return fires;
    }
}
