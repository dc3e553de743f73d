namespace Auryn.Net;

/// <summary>
/// Neurons that fire with probability <c>(background + rate*gain) * dt</c> in each step.
/// The variable <c>gain</c> starts at 1, and gives each neuron a rate of its own.
/// </summary>
public struct Poisson() : INeuronModel
{
    private const int Gain = 0;
    private float chance;
    private float backgroundChance;

    /// <summary>The rate at a gain of 1. Required.</summary>
    [Parameter("Hz")]
    public float Rate { get; init; } = float.NaN;

    /// <summary>The rate at a gain of 0.</summary>
    [Parameter("Hz")]
    public float Background { get; init; }

    /// <inheritdoc/>
    public void Prepare(NeuronLayout layout)
    {
        layout.Variable(Gain, "gain", 1);
        chance = (float)(Check.NotNegative(Rate) * layout.Dt);
        backgroundChance = (float)(Check.NotNegative(Background) * layout.Dt);
        Check.That(
            chance + backgroundChance <= 1,
            FormattableString.Invariant(
                $"A neuron fires once per step at most, so the rate cannot exceed 1/dt = {1 / layout.Dt:G6} Hz."
            )
        );
        if (chance > 0)
        {
            layout.Limits.Add(HighestGain(layout.Dt));
        }
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T> => state.Uniform(0) < (state[Gain] * chance) + backgroundChance;

    private readonly StateLimit HighestGain(double dt)
    {
        float rate = Rate;
        float background = Background;

        // A gain that asks for exactly 1/dt must pass, however it rounds.
        return new([new(Gain, 1)], 1.000001f * (1 - backgroundChance) / chance, "rate", gain =>
            FormattableString.Invariant($"with a gain of {gain:G6}, the rate is {background + (rate * gain):G6} Hz. ")
            + FormattableString.Invariant($"That passes one spike per step, so the neuron fires at {1 / dt:G6} Hz. ")
            + "Use a Poisson stimulus, which can add many inputs in a step, or more neurons, or a shorter dt."
        );
    }
}
