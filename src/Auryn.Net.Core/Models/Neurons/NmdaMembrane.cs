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
        float nmdaRise
    )
    {
        layout.Variable(Mem, "mem", rest);
        layout.Variable(Thr, "thr");
        layout.Variable(Ampa, "g_ampa");
        layout.Variable(Gaba, "g_gaba");
        layout.Variable(Nmda, "g_nmda");
        k = layout.Fraction(tauMem);
        layout.CurrentToVoltage = k;
        this.rest = rest;
        this.reset = reset;
        this.threshold = threshold;
        thresholdJump = dthr;
        gabaReversal = eRevGaba;
        thresholdDecay = layout.Decay(tauThr);
        AmpaDecay = layout.Decay(tauAmpa);
        GabaDecay = layout.Decay(tauGaba);
        ampaShare = (float)(ampaNmdaRatio / (Check.NotNegative(ampaNmdaRatio) + 1));
        nmdaShare = (float)(1 / (ampaNmdaRatio + 1.0));
        this.nmdaRise = nmdaRise;
        nmdaDecay = 1 - nmdaRise;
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
}
