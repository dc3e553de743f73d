namespace Auryn.Net;

/// <summary>
/// The conductance-based integrate-and-fire neuron of Vogels and Abbott (2005).
/// Variables: <c>mem</c>, <c>ref</c>, <c>bg_current</c>, <c>g_ampa</c>, <c>g_gaba</c>.
/// </summary>
public struct Tif() : INeuronModel
{
    private const int Ampa = LeakyMembrane.Variables;
    private const int Gaba = Ampa + 1;
    private LeakyMembrane membrane;
    private float ampaDecay;
    private float gabaDecay;

    /// <summary>The resting potential, at which <c>mem</c> starts.</summary>
    [Parameter("V")]
    public float ERest { get; init; } = -60e-3f;

    /// <summary>The potential above which the neuron fires.</summary>
    [Parameter("V")]
    public float Threshold { get; init; } = -50e-3f;

    /// <summary>The membrane time constant.</summary>
    [Parameter("s")]
    public float TauMem { get; init; } = 20e-3f;

    /// <summary>How long the potential is held after a spike.</summary>
    [Parameter("s")]
    public float RefractoryPeriod { get; init; } = 5e-3f;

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
        membrane = new(layout, ERest, Threshold, TauMem, RefractoryPeriod);
        layout.Conductance(Ampa, "g_ampa");
        layout.Conductance(Gaba, "g_gaba");
        ampaDecay = layout.DecayOf(Ampa, TauAmpa);
        gabaDecay = layout.DecayOf(Gaba, TauGaba);
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[LeakyMembrane.Mem];
        T ampa = state[Ampa];
        T gaba = state[Gaba];
        state[Ampa] = ampa * ampaDecay;
        state[Gaba] = gaba * gabaDecay;

        // This order of operations gives Auryn's bits.
        return membrane.Step(state, mem, ERest - mem - (ampa * mem) - (gaba * (mem - ERevGaba)));
    }
}
