namespace Auryn.Net;

/// <summary>
/// The current <c>input * (e_rev - mem)</c> of a conductance that decays exponentially. Variables: <c>input</c>,
/// <c>tau</c>, <c>e_rev</c>.
/// </summary>
public struct ExpConductance() : IPostsynapticModel
{
    private const int Input = 0;
    private const int Reversal = 2;
    private ExpCurrent conductance;

    /// <summary>The decay time with which the variable <c>tau</c> starts.</summary>
    [Parameter("s")]
    public float Tau { get; init; } = 5e-3f;

    /// <summary>The reversal potential with which the variable <c>e_rev</c> starts.</summary>
    [Parameter("V")]
    public float ERev { get; init; }

    /// <inheritdoc/>
    public void Prepare(StateLayout layout)
    {
        conductance = new() { Tau = Tau };
        conductance.Prepare(layout);
        layout.Variable(Reversal, "e_rev", ERev);
        layout.Conductances.Add(new(Input, 1));
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Current<T, TState>(TState state, T mem)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T> => conductance.Current(state, mem) * (state[Reversal] - mem);
}
