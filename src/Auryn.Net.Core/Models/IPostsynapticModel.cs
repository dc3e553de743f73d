namespace Auryn.Net;

/// <summary>
/// Turns what a connection delivers into a current: a struct of numbers, like an <see cref="INeuronModel"/>.
/// Variable 0, named <c>input</c>, is declared already. It accumulates the weights and is always per target.
/// </summary>
public interface IPostsynapticModel
{
    /// <summary>Declares further variables, from index 1, and derives constants.</summary>
    void Prepare(StateLayout layout);

    /// <summary>Advances by one step, just before the targets do, and returns the current into them in volts.</summary>
    T Current<T, TState>(TState state, T mem)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>;
}
