namespace Auryn.Net;

/// <summary>
/// A learning rule: a struct of numbers, written once over <see cref="ILane{T}"/>. Mark its two steps with
/// <c>[MethodImpl(MethodImplOptions.AggressiveInlining)]</c> for full speed.
/// <see cref="IExtendedRule"/> offers more events.
/// </summary>
public interface ILearningRule
{
    /// <summary>
    /// Declares traces and states and derives constants. It is called again whenever a parameter changes.
    /// </summary>
    void Prepare(RuleLayout layout);

    /// <summary>Updates synapses at which a spike arrives, and returns what they transmit.</summary>
    T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>;

    /// <summary>Updates synapses whose target has just fired.</summary>
    void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>;
}

/// <summary>
/// A learning rule that also changes all its synapses at fixed intervals, by state-vector operations.
/// </summary>
public interface ISlowLearningRule : ILearningRule
{
    /// <summary>The seconds between two calls of <see cref="Evolve"/>.</summary>
    float Interval { get; }

    /// <summary>Advances this rank's synapses by one interval. State 0 is the weight.</summary>
    void Evolve(IReadOnlyList<StateVector> states);
}

/// <summary>The synapses that are computed together, and the traces of the neurons that they join.</summary>
/// <remarks>Every engine has all members. The default bodies let older implementations compile.</remarks>
/// <typeparam name="T">The lane type.</typeparam>
public interface ISynapse<T>
    where T : struct, ILane<T>
{
    /// <summary>The weight, which is state 0.</summary>
    T Weight { get; set; }

    /// <summary>The global id of the source.</summary>
    T SourceId => throw new NotSupportedException();

    /// <summary>The global id of the target.</summary>
    T TargetId => throw new NotSupportedException();

    /// <summary>A synaptic state, by the index it was declared with.</summary>
    T this[int state] { get; set; }

    /// <summary>A presynaptic trace, without the spikes that arrive in this step.</summary>
    T Pre(int trace);

    /// <summary>A postsynaptic trace, without the spikes of this step.</summary>
    T Post(int trace);

    /// <summary>A signal, by the index it was declared with.</summary>
    T Signal(int index) => throw new NotSupportedException();

    /// <summary>
    /// Uniform between 0 and 1, new for each pair of neurons, event and step. Different values of
    /// <paramref name="draw"/>, from 0, are independent.
    /// </summary>
    T Uniform(int draw) => throw new NotSupportedException();

    /// <summary>Standard normal, and otherwise as <see cref="Uniform"/>.</summary>
    T Normal(int draw) => throw new NotSupportedException();
}
