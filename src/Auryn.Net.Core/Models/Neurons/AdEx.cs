using static System.FormattableString;

namespace Auryn.Net;

/// <summary>
/// The adaptive exponential neuron of Brette and Gerstner (2005).
/// Variables: <c>mem</c>, <c>w</c> (in volts), <c>ref</c>, <c>g_ampa</c>, <c>g_gaba</c>.
/// </summary>
public struct AdEx() : INeuronModel
{
    private const int Mem = 0;
    private const int W = 1;
    private const int Ref = 2;
    private const int Ampa = 3;
    private const int Gaba = 4;
    private float k;
    private float slope;
    private Relaxation adaptation;
    private float wCoupling;
    private float wJump;
    private float refractorySteps;
    private float ampaDecay;
    private float gabaDecay;

    /// <summary>The resting potential, at which <c>mem</c> starts.</summary>
    [Parameter("V")]
    public float ERest { get; init; } = -70.6e-3f;

    /// <summary>The potential after a spike.</summary>
    [Parameter("V")]
    public float EReset { get; init; } = -70.6e-3f;

    /// <summary>Where the exponential rise begins. The neuron fires at 0 V.</summary>
    [Parameter("V")]
    public float Threshold { get; init; } = -50.4e-3f;

    /// <summary>The sharpness of that rise.</summary>
    [Parameter("V")]
    public float DeltaT { get; init; } = 2e-3f;

    /// <summary>The leak conductance.</summary>
    [Parameter("S")]
    public float GLeak { get; init; } = 30e-9f;

    /// <summary>The membrane capacitance.</summary>
    [Parameter("F")]
    public float CMem { get; init; } = 281e-12f;

    /// <summary>The time constant of the adaptation.</summary>
    [Parameter("s")]
    public float TauW { get; init; } = 144e-3f;

    /// <summary>The subthreshold adaptation.</summary>
    [Parameter("S")]
    public float A { get; init; } = 4e-9f;

    /// <summary>What a spike adds to the adaptation.</summary>
    [Parameter("A")]
    public float B { get; init; } = 0.0805e-9f;

    /// <summary>How long the potential is held after a spike.</summary>
    [Parameter("s")]
    public float RefractoryPeriod { get; init; }

    /// <summary>The decay time of <c>g_ampa</c>.</summary>
    [Parameter("s")]
    public float TauAmpa { get; init; } = 5e-3f;

    /// <summary>The decay time of <c>g_gaba</c>.</summary>
    [Parameter("s")]
    public float TauGaba { get; init; } = 10e-3f;

    /// <summary>The inhibitory reversal potential.</summary>
    [Parameter("V")]
    public float ERevGaba { get; init; } = -80e-3f;

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        layout.Voltage(Mem, "mem", ERest);
        layout.Variable(W, "w");
        layout.Variable(Ref, "ref");
        layout.Conductance(Ampa, "g_ampa");
        layout.Conductance(Gaba, "g_gaba");
        k = layout.Membrane(layout.Dt * Check.Positive(GLeak) / Check.Positive(CMem), "c_mem/g_leak");
        slope = (float)(1 / (256 * Check.Positive(DeltaT)));
        adaptation = new(layout, (float)(layout.Dt / Check.Positive(TauW)), "tau_w");
        wCoupling = A / GLeak;
        wJump = B / GLeak;
        refractorySteps = layout.Steps(RefractoryPeriod);
        ampaDecay = layout.DecayOf(Ampa, TauAmpa);
        gabaDecay = layout.DecayOf(Gaba, TauGaba);
        layout.WarnIfBelowFloor("e_rest", ERest, ERevGaba);
        layout.WarnIfBelowFloor("e_reset", EReset, ERevGaba);
        if (refractorySteps > 0 && EReset != ERest)
        {
            layout.Warn(
                "e_reset",
                Invariant($"e_reset = {EReset} lasts only one step: as in Auryn, a refractory AdEx neuron is held at ")
                    + Invariant($"e_rest = {ERest}. Set refractory_period = 0 to keep the reset, or e_reset to e_rest.")
            );
        }
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[Mem];
        T w = state[W];
        T left = state[Ref];
        T ampa = state[Ampa];
        T gaba = state[Gaba];

        // (1 + x/256)^256 stands for exp(x), as in Auryn. Below x = -256, it would rise again.
        T rise = Fourth(Fourth(Fourth(Fourth(T.Max(0f, ((mem - Threshold) * slope) + 1f)))));
        T drive = (rise * DeltaT) + (ERest - mem) - (ampa * mem) - (gaba * (mem - ERevGaba)) - w;
        mem = LaneMath.Clamp(mem + (drive * k), ERevGaba, 20e-3f);
        Mask<T> resting = left > 0f;
        Mask<T> fires = (mem > 0f) & !resting;
        mem = T.Select(resting, ERest, T.Select(fires, EReset, mem));
        state[Mem] = mem;
        state[Ref] = T.Select(fires, refractorySteps, T.Max(0f, left - 1f));
        w = T.Select(fires, w + wJump, w);
        state[W] = adaptation.Step(state, w, (mem - ERest) * wCoupling);
        state[Ampa] = ampa * ampaDecay;
        state[Gaba] = gaba * gabaDecay;
        return fires;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Fourth<T>(T x)
        where T : struct, ILane<T>
    {
        T square = x * x;
        return square * square;
    }
}
