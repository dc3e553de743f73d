namespace Auryn.Net;

/// <summary>The current <c>input</c>, which decays exponentially. Variables: <c>input</c>, <c>tau</c>.</summary>
public struct ExpCurrent() : IPostsynapticModel
{
    private const int Input = 0;
    private const int TauVariable = 1;
    private float dt;

    /// <summary>The decay time with which the variable <c>tau</c> starts.</summary>
    [Parameter("s")]
    public float Tau { get; init; } = 5e-3f;

    /// <inheritdoc/>
    public void Prepare(StateLayout layout)
    {
        layout.Variable(TauVariable, "tau", (float)Check.Positive(Tau));
        layout.Voltages.Add(Input);
        dt = (float)layout.Dt;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Current<T, TState>(TState state, T mem)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T input = state[Input];
        T exponent = -dt / state[TauVariable];
        T decayed = input * LaneMath.Exp(exponent);
        Mask<T> isSlow = (exponent > -ModelLayout.FineFraction) & (exponent < 0f);
        if (T.Any(isSlow))
        {
            decayed = T.Select(isSlow, LaneMath.AddFinely(input, input * exponent, state.Uniform(0)), decayed);
        }

        state[Input] = decayed;
        return input;
    }
}
