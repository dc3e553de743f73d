namespace Auryn.Net;

/// <summary>
/// What TIF, CubaIF and IafPscExp share: a background current, a threshold and a refractory period at rest.
/// </summary>
internal readonly struct LeakyMembrane
{
    public const int Mem = 0;
    public const int Variables = 3;
    private const int Ref = 1;
    private const int Background = 2;
    private readonly float rest;
    private readonly float threshold;
    private readonly float k;
    private readonly float refractorySteps;

    public LeakyMembrane(NeuronLayout layout, float rest, float threshold, float tauMem, float refractoryPeriod)
    {
        layout.Voltage(Mem, "mem", rest);
        layout.Variable(Ref, "ref");
        layout.Voltage(Background, "bg_current");
        k = layout.Membrane(layout.Dt / Check.Positive(tauMem), "tau_mem");
        this.rest = rest;
        this.threshold = threshold;
        refractorySteps = layout.Steps(refractoryPeriod);
    }

    [MethodImpl(AggressiveInlining)]
    public Mask<T> Step<T, TState>(TState state, T mem, T drive)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T left = state[Ref];
        mem += (drive + state[Background]) * k;
        Mask<T> resting = left > 0f;
        Mask<T> held = resting | (mem > threshold);
        Mask<T> fires = held ^ resting;
        state[Mem] = T.Select(held, rest, mem);
        state[Ref] = T.Select(fires, refractorySteps, T.Max(0f, left - 1f));
        return fires;
    }
}
