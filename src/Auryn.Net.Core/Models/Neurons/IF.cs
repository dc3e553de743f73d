namespace Auryn.Net;

/// <summary>
/// The neuron of Zenke, Hennequin and Gerstner (2013), with NMDA and a moving threshold.
/// Variables: <c>mem</c>, <c>thr</c>, <c>g_ampa</c>, <c>g_gaba</c>, <c>g_nmda</c>.
/// </summary>
public struct IF() : INeuronModel
{
    private NmdaMembrane membrane;

    /// <summary>The resting potential, at which <c>mem</c> starts.</summary>
    [Parameter("V")]
    public float ERest { get; init; } = -70e-3f;

    /// <summary>The potential after a spike.</summary>
    [Parameter("V")]
    public float EReset { get; init; } = -70e-3f;

    /// <summary>The potential above which the neuron fires.</summary>
    [Parameter("V")]
    public float Threshold { get; init; } = -50e-3f;

    /// <summary>How far a spike raises the threshold.</summary>
    [Parameter("V")]
    public float Dthr { get; init; } = 100e-3f;

    /// <summary>The decay time of the raised threshold.</summary>
    [Parameter("s")]
    public float TauThr { get; init; } = 5e-3f;

    /// <summary>The membrane time constant.</summary>
    [Parameter("s")]
    public float TauMem { get; init; } = 20e-3f;

    /// <summary>The decay time of <c>g_ampa</c>.</summary>
    [Parameter("s")]
    public float TauAmpa { get; init; } = 5e-3f;

    /// <summary>The decay time of <c>g_gaba</c>.</summary>
    [Parameter("s")]
    public float TauGaba { get; init; } = 10e-3f;

    /// <summary>The inhibitory reversal potential.</summary>
    [Parameter("V")]
    public float ERevGaba { get; init; } = -80e-3f;

    /// <summary>The time constant with which <c>g_nmda</c> follows <c>g_ampa</c>.</summary>
    [Parameter("s")]
    public float TauNmda { get; init; } = 100e-3f;

    /// <summary>The weight of <c>g_ampa</c> against that of <c>g_nmda</c>.</summary>
    [Parameter]
    public float AmpaNmdaRatio { get; init; } = 1;

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout) =>
        membrane = new(
            layout,
            ERest,
            EReset,
            Threshold,
            Dthr,
            TauThr,
            TauMem,
            TauAmpa,
            TauGaba,
            ERevGaba,
            AmpaNmdaRatio,
            NmdaFilter.Exponential(layout, TauNmda)
        );

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T ampa = state[NmdaMembrane.Ampa];
        T gaba = state[NmdaMembrane.Gaba];
        T nmda = state[NmdaMembrane.Nmda];
        state[NmdaMembrane.Nmda] = membrane.FollowAmpa(nmda, ampa);
        state[NmdaMembrane.Ampa] = ampa * membrane.AmpaDecay;
        state[NmdaMembrane.Gaba] = gaba * membrane.GabaDecay;
        return membrane.Integrate(state, ampa, nmda, gaba);
    }
}
