namespace Auryn.Net;

/// <summary>
/// A current-based integrate-and-fire neuron whose inputs add to its potential.
/// Variables: <c>mem</c>, <c>ref</c>, <c>bg_current</c>.
/// </summary>
public struct CubaIF() : INeuronModel
{
    private LeakyMembrane membrane;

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

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        membrane = new(layout, ERest, Threshold, TauMem, RefractoryPeriod);
        layout.ExcitatoryInput = "mem";
        layout.InhibitoryInput = "mem";
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[LeakyMembrane.Mem];
        return membrane.Step(state, mem, ERest - mem);
    }
}
