using static System.FormattableString;

namespace Auryn.Net;

/// <summary>
/// The neuron of Izhikevich (2003), in volts. Variables: <c>mem</c>, <c>u</c>, <c>g_ampa</c>, <c>g_gaba</c>.
/// </summary>
public struct Izhikevich() : INeuronModel
{
    private const int Mem = 0;
    private const int U = 1;
    private const int Ampa = 2;
    private const int Gaba = 3;
    private float h;
    private Relaxation recovery;
    private float ampaDecay;
    private float gabaDecay;

    /// <summary>The rate of the recovery variable.</summary>
    [Parameter("1/ms")]
    public float A { get; init; } = 0.02f;

    /// <summary>How strongly it follows the potential.</summary>
    [Parameter]
    public float B { get; init; } = 0.2f;

    /// <summary>The potential at the start and after a spike.</summary>
    [Parameter("V")]
    public float C { get; init; } = -65e-3f;

    /// <summary>What a spike adds to the recovery variable.</summary>
    [Parameter("V")]
    public float D { get; init; } = 2e-3f;

    /// <summary>The potential above which the neuron fires.</summary>
    [Parameter("V")]
    public float Threshold { get; init; } = 30e-3f;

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
        layout.Voltage(Mem, "mem", C);
        layout.Variable(U, "u");
        layout.Conductance(Ampa, "g_ampa");
        layout.Conductance(Gaba, "g_gaba");
        h = (float)(layout.Dt / 1e-3);
        layout.CurrentToVoltage = h;
        recovery = new(layout, A * h, "1/a");
        ampaDecay = layout.DecayOf(Ampa, TauAmpa);
        gabaDecay = layout.DecayOf(Gaba, TauGaba);
        layout.Limits.Add(LowestPotential(layout.Dt));
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[Mem];
        T u = state[U];
        T ampa = state[Ampa];
        T gaba = state[Gaba];
        mem += ((mem * mem * 40f) + (mem * 5f) + 0.14f - u - (ampa * mem) - (gaba * (mem - ERevGaba))) * h;
        u = recovery.Step(state, u, mem * B);
        Mask<T> fires = mem > Threshold;
        state[Mem] = T.Select(fires, C, mem);
        state[U] = T.Select(fires, u + D, u);
        state[Ampa] = ampa * ampaDecay;
        state[Gaba] = gaba * gabaDecay;
        return fires;
    }

    /// <summary>An Euler step is unstable where h times the slope, 80*mem + 5, is below -2.</summary>
    private readonly StateLimit LowestPotential(double dt)
    {
        float depth = ((2 / h) + 5) / 80;
        return new([new(Mem, -1)], depth, "dt", found =>
            Invariant($"mem has fallen to {-found:G3} V. Below {-depth:G3} V, an Euler step of dt = {dt} s is ")
            + "unstable, and can end in a spike. Use weaker inhibition, or a shorter dt."
        );
    }
}
