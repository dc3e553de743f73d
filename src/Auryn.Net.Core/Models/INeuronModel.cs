namespace Auryn.Net;

/// <summary>
/// A neuron model: a struct of numbers, whose step is written once over <see cref="ILane{T}"/> and runs on every
/// engine. Mark <see cref="Step"/> with <c>[MethodImpl(MethodImplOptions.AggressiveInlining)]</c> for full speed.
/// </summary>
public interface INeuronModel
{
    /// <summary>
    /// Declares the variables and derives constants. It is called again whenever a parameter changes.
    /// </summary>
    void Prepare(NeuronLayout layout);

    /// <summary>Advances some neurons by one step, and returns those that fire.</summary>
    Mask<T> Step<T, TState>(TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T>;
}

/// <summary>The variables and random numbers of the neurons that are computed together.</summary>
/// <typeparam name="T">The lane type.</typeparam>
public interface INeuronState<T>
    where T : struct, ILane<T>
{
    /// <summary>A variable, by the index it was declared with.</summary>
    T this[int variable] { get; set; }

    /// <summary>
    /// Uniform between 0 and 1, new for each neuron and step. Different values of <paramref name="draw"/>, from 0, are
    /// independent.
    /// </summary>
    T Uniform(int draw);

    /// <summary>
    /// Standard normal, new for each neuron and step. Different values of <paramref name="draw"/>, from 0, are
    /// independent.
    /// </summary>
    T Normal(int draw);
}
