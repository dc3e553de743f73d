namespace Auryn.Net;

/// <summary>A conductance that each spike raises, and that decays, however slowly.</summary>
internal readonly struct Adaptation(float decay, float jump)
{
    [MethodImpl(AggressiveInlining)]
    public T Decayed<T>(T conductance)
        where T : struct, ILane<T> => conductance * decay;

    [MethodImpl(AggressiveInlining)]
    public T Raised<T, TState>(TState state, T conductance, Mask<T> fires)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>
    {
        // The slowest ones sum so many spikes that rounding would bias each jump.
        if (decay == 1f)
        {
            return T.Select(fires, LaneMath.AddFinely(conductance, jump, state.Uniform(0)), conductance);
        }

        return T.Select(fires, conductance + jump, conductance);
    }
}
