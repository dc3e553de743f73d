namespace Auryn.Net;

/// <summary>The Euler step of a variable that follows a target, however slowly.</summary>
internal readonly struct Relaxation
{
    private readonly float fraction;

    /// <param name="layout">Where to warn.</param>
    /// <param name="fraction">The part of the gap that one step closes.</param>
    /// <param name="parameter">What the model calls its time constant.</param>
    public Relaxation(ModelLayout layout, float fraction, string parameter)
    {
        layout.WarnOfLongStep(fraction, parameter);
        this.fraction = fraction;
    }

    [MethodImpl(AggressiveInlining)]
    public T Step<T, TState>(TState state, T value, T target)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        T increment = (target - value) * fraction;
        if (fraction > 0 && fraction < ModelLayout.FineFraction)
        {
            return LaneMath.AddFinely(value, increment, state.Uniform(0));
        }

        return value + increment;
    }
}
