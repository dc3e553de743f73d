namespace Auryn.Net;

/// <summary>A rule as it acts at the synapses of a connection that does not learn.</summary>
internal struct TransmitOnly<TRule>(TRule rule) : ILearningRule
    where TRule : struct, IExtendedRule
{
    private TRule rule = rule;

    public void Prepare(RuleLayout layout) => rule.Prepare(layout);

    [MethodImpl(AggressiveInlining)]
    public T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> => rule.Transmit<T, TSynapse>(synapse);

    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T> { }
}
