namespace Auryn.Net;

/// <summary><see cref="Aif"/> with a second, slow adapting conductance, <c>g_adapt2</c>.</summary>
public struct Aif2() : INeuronModel
{
    private const int Adapt1 = NmdaMembrane.Variables;
    private const int Adapt2 = Adapt1 + 1;
    private NmdaMembrane membrane;
    private Adaptation adaptation1;
    private Adaptation adaptation2;

    /// <summary>The resting potential, at which <c>mem</c> starts.</summary>
    [Parameter("V")]
    public float ERest { get; init; } = -70e-3f;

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

    /// <summary>The decay time of <c>g_adapt1</c>.</summary>
    [Parameter("s")]
    public float TauAdapt1 { get; init; } = 0.1f;

    /// <summary>What a spike adds to <c>g_adapt1</c>.</summary>
    [Parameter]
    public float DgAdapt1 { get; init; } = 0.1f;

    /// <summary>The decay time of <c>g_adapt2</c>.</summary>
    [Parameter("s")]
    public float TauAdapt2 { get; init; } = 20;

    /// <summary>What a spike adds to <c>g_adapt2</c>.</summary>
    [Parameter]
    public float DgAdapt2 { get; init; } = 0.002f;

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        membrane = new(
            layout,
            ERest,
            ERest,
            Threshold,
            Dthr,
            TauThr,
            TauMem,
            TauAmpa,
            TauGaba,
            ERevGaba,
            AmpaNmdaRatio,
            NmdaFilter.Euler(layout, TauNmda)
        );
        layout.Conductance(Adapt1, "g_adapt1");
        layout.Conductance(Adapt2, "g_adapt2");
        adaptation1 = new(layout.DecayOf(Adapt1, TauAdapt1), DgAdapt1);
        adaptation2 = new(layout.DecayOf(Adapt2, TauAdapt2), DgAdapt2);
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T adapt1 = adaptation1.Decayed(state[Adapt1]);
        T adapt2 = adaptation2.Decayed(state[Adapt2]);
        Mask<T> fires = membrane.DecayThenIntegrate(state, adapt1 + adapt2);
        state[Adapt1] = adaptation1.Raised(state, adapt1, fires);
        state[Adapt2] = adaptation2.Raised(state, adapt2, fires);
        return fires;
    }
}
