namespace Auryn.Net;

/// <summary>
/// What TIF, CubaIF and IafPscExp share: a background current, a threshold and a refractory period at rest.
/// </summary>
internal readonly struct LeakyMembrane
{
    public const int Mem = 0,
        Variables = 3;
    private const int Ref = 1,
        Background = 2;
    private readonly float rest,
        threshold,
        k,
        refractorySteps;

    public LeakyMembrane(NeuronLayout layout, float rest, float threshold, float tauMem, float refractoryPeriod)
    {
        layout.Variable(Mem, "mem", rest);
        layout.Variable(Ref, "ref");
        layout.Variable(Background, "bg_current");
        layout.CurrentToVoltage = k = layout.Fraction(tauMem);
        (this.rest, this.threshold, refractorySteps) = (rest, threshold, layout.Steps(refractoryPeriod));
    }

    [MethodImpl(AggressiveInlining)]
    public Mask<T> Step<T, TState>(TState state, T mem, T drive)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T left = state[Ref];
        mem += (drive + state[Background]) * k;
        Mask<T> resting = left > 0f,
            held = resting | (mem > threshold),
            fires = held ^ resting;
        state[Mem] = T.Select(held, rest, mem);
        state[Ref] = T.Select(fires, refractorySteps, T.Max(0f, left - 1f));
        return fires;
    }
}
