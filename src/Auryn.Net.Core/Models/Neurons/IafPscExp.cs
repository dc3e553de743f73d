namespace Auryn.Net;

/// <summary>
/// An integrate-and-fire neuron with an exponential synaptic current; inhibition is a negative weight.
/// Variables: <c>mem</c>, <c>ref</c>, <c>bg_current</c>, <c>syn_current</c>.
/// </summary>
public struct IafPscExp() : INeuronModel
{
    private const int Current = LeakyMembrane.Variables;
    private LeakyMembrane membrane;
    private float currentDecay;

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

    /// <summary>The decay time of <c>syn_current</c>.</summary>
    [Parameter("s")]
    public float TauSyn { get; init; } = 5e-3f;

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        membrane = new(layout, ERest, Threshold, TauMem, RefractoryPeriod);
        layout.Voltage(Current, "syn_current");
        layout.ExcitatoryInput = "syn_current";
        layout.InhibitoryInput = "syn_current";
        currentDecay = layout.DecayOf(Current, TauSyn);
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[LeakyMembrane.Mem];
        T current = state[Current];
        state[Current] = current * currentDecay;
        return membrane.Step(state, mem, ERest - mem + current);
    }
}
