namespace Auryn.Net;

/// <summary>
/// The neuron of Brunel (2000), whose inputs add to its potential. Variables: <c>mem</c>, <c>ref</c>.
/// </summary>
public struct IafPscDelta() : INeuronModel
{
    private const int Mem = 0;
    private const int Ref = 1;
    private float k;
    private float refractorySteps;

    /// <summary>The resting potential, at which <c>mem</c> starts.</summary>
    [Parameter("V")]
    public float ERest { get; init; } = -60e-3f;

    /// <summary>The potential after a spike.</summary>
    [Parameter("V")]
    public float EReset { get; init; } = -60e-3f;

    /// <summary>The potential above which the neuron fires.</summary>
    [Parameter("V")]
    public float Threshold { get; init; } = -50e-3f;

    /// <summary>The membrane time constant.</summary>
    [Parameter("s")]
    public float TauMem { get; init; } = 20e-3f;

    /// <summary>How long the potential is held after a spike.</summary>
    [Parameter("s")]
    public float RefractoryPeriod { get; init; } = 2e-3f;

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        layout.Voltage(Mem, "mem", ERest);
        layout.Variable(Ref, "ref");
        layout.ExcitatoryInput = "mem";
        layout.InhibitoryInput = "mem";
        k = layout.Membrane(layout.Dt / Check.Positive(TauMem), "tau_mem");
        refractorySteps = layout.Steps(RefractoryPeriod);
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T mem = state[Mem];
        T left = state[Ref];
        Mask<T> resting = left > 0f;
        Mask<T> held = resting | (mem > Threshold);
        Mask<T> fires = held ^ resting;
        state[Mem] = T.Select(held, EReset, mem + ((ERest - mem) * k));
        state[Ref] = T.Select(fires, refractorySteps, T.Max(0f, left - 1f));
        return fires;
    }
}
