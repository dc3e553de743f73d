namespace Auryn.Net;

/// <summary>A connection's learning rule as it stands, with the traces and signals that it reads.</summary>
internal sealed class Plasticity(SparseConnection connection, IReadOnlyDictionary<string, RateSignal> givenSignals)
{
    private const long Unshared = -1;
    private RuleLayout? layout;
    private RuleSignals? signals;
    private ILearningRule? transmitOnly;

    /// <summary>The boxed struct that engines run.</summary>
    public ILearningRule Rule { get; private set; } = null!;

    public RuleLayout Layout => layout!;

    /// <summary>The methods that the rule implements, and what each of them touches.</summary>
    public Dictionary<RuleEvent, RuleUse> Uses { get; private set; } = [];

    public RuleSignals Signals => signals!;

    public ulong NoiseKey { get; } = RandomSource.Key(connection.Key, "rule noise");

    public bool ChangesWeights => !Layout.IsStatic;

    /// <summary>The values that each synapse needs of its own; 0 if all may share one weight.</summary>
    public int StatesPerSynapse => ChangesWeights || Has(RuleEvent.Transmit) ? Layout.States.Count : 0;

    /// <summary>The rule to run at each synapse that a spike reaches; null if it only transmits its weight.</summary>
    public ILearningRule? RuleAtSynapses => connection.IsLearning ? Rule : transmitOnly;

    /// <summary>Whether a spike of a target changes the synapses onto it.</summary>
    public bool UpdatesColumns => connection.IsLearning && Uses[RuleEvent.PostSpike].WrittenStates != 0;

    /// <summary>The steps between two updates of a slow rule, or 0.</summary>
    public long SlowInterval { get; private set; }

    /// <summary>The steps between two calls of <see cref="IExtendedRule.OnInterval"/>, or 0.</summary>
    public long Interval { get; private set; }

    public Trace[] Pre { get; private set; } = [];

    public Trace[] Post { get; private set; } = [];

    public bool HasStarted { get; private set; }

    private Network Network => connection.Network;

    public bool Has(RuleEvent moment) => Uses.ContainsKey(moment);

    /// <summary>The presynaptic traces and variables that any of these events reads.</summary>
    public IEnumerable<Trace> PreReadBy(params RuleEvent[] moments) =>
        Pre.Where((_, index) => ReadsPre(index, moments));

    public bool ReadsPre(int trace, params RuleEvent[] moments) =>
        moments.Where(Has).Any(moment => (Uses[moment].Pre & (1u << trace)) != 0);

    /// <summary>The copies of the targets' variables that any of these events reads.</summary>
    public IEnumerable<Trace> CopiesFor(params RuleEvent[] moments)
    {
        uint read = moments.Where(Has).Aggregate(0u, (all, moment) => all | Uses[moment].Post);
        return Post.Where((trace, index) => trace.Key.Shape.CopyOf is not null && (read & (1u << index)) != 0);
    }

    public void Prepare(ILearningRule model)
    {
        var next = new RuleLayout(Network.Dt)
        {
            GivenSignals = [.. givenSignals.Keys.Order(StringComparer.Ordinal)],
            TargetVariables = connection.Target.State.Names,
        };
        model.Prepare(next);
        var rule = (ILearningRule)Parameters.CodeOf(model);
        Dictionary<RuleEvent, RuleUse> uses = RuleUse.Of(rule, next);
        RequireFit(next, uses);
        long interval = uses.ContainsKey(RuleEvent.OnInterval) ? Network.AtLeastOneStep(next.Interval, "interval") : 0;
        SlowInterval = rule is ISlowLearningRule slow
            ? Network.AtLeastOneStep(next.Steps(slow.Interval) * Network.Dt, "interval")
            : 0;
        signals ??= new(Network, next.Signals, givenSignals);
        signals.Redeclare(next.Signals);
        Interval = interval;
        Rule = rule;
        Uses = uses;
        layout = next;
        transmitOnly = Has(RuleEvent.Transmit) ? TransmitOnlyOf(rule) : null;
        if (HasStarted)
        {
            Use([.. Pre.Zip(next.PreTraces, Reshaped)], [.. Post.Zip(next.PostTraces, Reshaped)]);
        }
    }

    /// <summary>Finds or creates the traces. A checkpoint tells when each was born, presynaptic ones first.</summary>
    public void Start(long[]? births = null)
    {
        int next = 0;
        Trace Find(SpikingGroup group, int delay, TraceShape shape)
        {
            long born = births?[next++] ?? (shape.Kind == TraceKind.SpikeCount ? Network.Clock : Unshared);
            var key = new TraceKey(group, delay, shape, born, delay > 0 ? connection.Delays.Feed : null);
            return connection.Target.Traces.Find(trace => born != Unshared && trace.Key == key)
                ?? new(key, Network.Clock);
        }

        HasStarted = true;
        Use(
            [.. Layout.PreTraces.Select(shape => Find(connection.Source, connection.DelaySteps, shape))],
            [.. Layout.PostTraces.Select(shape => Find(connection.Target, 0, shape))]
        );
    }

    /// <summary>Gives the states their first values, wherever they are still 0.</summary>
    public void StartStates(StateVector[] states)
    {
        for (int index = 1; index < StatesPerSynapse; index++)
        {
            Func<float, float>? start = Layout.States[index].Start;
            for (long position = 0; start is not null && position < states[0].Length; position++)
            {
                if (states[index][position] == 0)
                {
                    states[index][position] = start(states[0][position]);
                }
            }
        }
    }

    public void Evolve(StateVector[] states)
    {
        ((ISlowLearningRule)Rule).Evolve(states);
        foreach (StateVector state in states)
        {
            state.Apply(VectorOperation.Flush, Denormals.Threshold);
        }
    }

    private static ILearningRule TransmitOnlyOf(ILearningRule rule) =>
        (ILearningRule)Activator.CreateInstance(typeof(TransmitOnly<>).MakeGenericType(rule.GetType()), rule)!;

    private static bool DeclareAlike(RuleLayout one, RuleLayout other) =>
        one.PreTraces.Select(trace => trace.Kind).SequenceEqual(other.PreTraces.Select(trace => trace.Kind))
        && one.PostTraces.Select(trace => (trace.Kind, trace.CopyOf))
            .SequenceEqual(other.PostTraces.Select(trace => (trace.Kind, trace.CopyOf)))
        && one.Signals.Select(signal => signal.Name).SequenceEqual(other.Signals.Select(signal => signal.Name))
        && one.States.Count == other.States.Count
        && one.IsStatic == other.IsStatic;

    private void RequireFit(RuleLayout next, Dictionary<RuleEvent, RuleUse> uses)
    {
        const int LargestExactId = 1 << 24;
        Check.That(
            layout is null || DeclareAlike(layout, next),
            "A rule must declare the same traces and states for any parameters."
        );
        Check.That(
            !next.IsStatic || uses.Values.All(use => use.WrittenStates == 0),
            "A rule that declares itself static may not change a synapse."
        );
        Check.That(
            !uses.Values.Any(use => use.ReadsIds)
                || Math.Max(connection.Source.Size, connection.Target.Size) <= LargestExactId,
            "A rule can read the ids of groups of at most 2^24 neurons, since it computes with floats."
        );
        foreach (string variable in next.PostTraces.Select(trace => trace.CopyOf).OfType<string>())
        {
            connection.Target.State.IndexOf(variable);
        }
    }

    private Trace Reshaped(Trace trace, TraceShape shape) =>
        trace.Key.Shape.Rate == shape.Rate && trace.Key.Shape.Rest == shape.Rest
            ? trace
            : trace.WithShape(shape, Network.Clock);

    private void Use(Trace[] pre, Trace[] post)
    {
        Pre = pre;
        Post = post;
        NeuronGroup target = connection.Target;
        target.Traces.Clear();
        IEnumerable<Plasticity> all = target.Inputs.Select(input => input.Plasticity).OfType<Plasticity>();
        target.Traces.AddRange(all.SelectMany(other => other.Pre.Concat(other.Post)).Distinct());
    }
}
