namespace Auryn.Net;

/// <summary>
/// A learning rule that takes part in more of a step than its two synaptic events. Implement only the methods that
/// you need: the others are never called, and cost nothing. A step runs <see cref="Gain"/> and
/// <see cref="ILearningRule.Arrival"/>, then <see cref="ILearningRule.PostSpike"/>, <see cref="AfterArrival"/>,
/// <see cref="AfterPostSpike"/>, <see cref="Step"/>, the decay of traces and variables, and <see cref="OnInterval"/>.
/// </summary>
public interface IExtendedRule : ILearningRule
{
    /// <summary>
    /// The factor of all that one arriving spike transmits, whether the connection learns or not. Changes to the
    /// source's variables are seen at once, by this spike's synapses too.
    /// </summary>
    T Gain<T, TNeuron>(TNeuron source)
        where T : struct, ILane<T>
        where TNeuron : struct, IRuleNeuron<T> => 1f;

    /// <summary>
    /// What synapses transmit while the connection does not learn, in place of their weight. It may change nothing.
    /// </summary>
    T Transmit<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => synapse.Weight;

    /// <summary>Changes a source's variables, once for each of its arriving spikes.</summary>
    void AfterArrival<T, TNeuron>(TNeuron source)
        where T : struct, ILane<T>
        where TNeuron : struct, IRuleNeuron<T> { }

    /// <summary>Changes the variables of a target that has just fired.</summary>
    void AfterPostSpike<T, TNeuron>(TNeuron target)
        where T : struct, ILane<T>
        where TNeuron : struct, IRuleNeuron<T> { }

    /// <summary>Advances the variables of all targets by one step.</summary>
    void Step<T, TNeuron>(TNeuron target)
        where T : struct, ILane<T>
        where TNeuron : struct, IRuleNeuron<T> { }

    /// <summary>
    /// Updates all synapses when the clock reaches a multiple of <see cref="RuleLayout.Interval"/>, while the
    /// connection learns. Traces, variables and signals are as the next step will find them.
    /// </summary>
    void OnInterval<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> { }
}

/// <summary>What a rule keeps for the sources, or for the targets, that are computed together.</summary>
/// <typeparam name="T">The lane type.</typeparam>
public interface IRuleNeuron<T> : INeuronState<T>
    where T : struct, ILane<T>
{
    /// <summary>The neuron's global id.</summary>
    T Id { get; }

    /// <summary>Adds to a variable, with less rounding than reading and setting it.</summary>
    void Add(int variable, T amount);

    /// <summary>A signal, by the index it was declared with.</summary>
    T Signal(int index);
}
