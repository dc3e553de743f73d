namespace Auryn.Net;

/// <summary>A connection's learning rule as it stands, with the traces that it reads.</summary>
internal sealed class Plasticity(SparseConnection connection)
{
    private RuleLayout? layout;

    public ILearningRule Rule { get; private set; } = null!;

    public RuleLayout Layout => layout!;

    public bool ChangesWeights => Rule is not Stp;

    /// <summary>The steps between two updates of a slow rule, or 0.</summary>
    public long SlowInterval { get; private set; }

    public Trace[] Pre { get; private set; } = [];

    public Trace[] Post { get; private set; } = [];

    public bool HasStarted { get; private set; }

    private Network Network => connection.Network;

    public void Prepare(ILearningRule rule)
    {
        var next = new RuleLayout(Network.Dt);
        rule.Prepare(next);
        var rehearsal = new Rehearsal(
            rule,
            next.States.Count,
            next.States.Count,
            next.PreTraces.Count,
            next.PostTraces.Count
        );
        rule.Arrival<ScalarLane, Rehearsal>(rehearsal);
        rule.PostSpike<ScalarLane, Rehearsal>(rehearsal);
        Check.That(
            layout is null || DeclareAlike(layout, next),
            "A rule must declare the same traces and states for any parameters."
        );
        SlowInterval = rule is ISlowLearningRule slow
            ? Network.AtLeastOneStep(next.Steps(slow.Interval) * Network.Dt, "interval")
            : 0;
        Rule = rule;
        layout = next;
        if (HasStarted)
        {
            Trace Reshaped(Trace trace, TraceShape shape) =>
                trace.Key.Shape.Rate == shape.Rate ? trace : trace.WithShape(shape, Network.Clock);
            Use([.. Pre.Zip(next.PreTraces, Reshaped)], [.. Post.Zip(next.PostTraces, Reshaped)]);
        }
    }

    /// <summary>Finds or creates the traces. A checkpoint tells when each was born, presynaptic ones first.</summary>
    public void Start(long[]? births = null)
    {
        int next = 0;
        Trace Find(SpikingGroup group, int delay, TraceShape shape)
        {
            var key = new TraceKey(group, delay, shape, births?[next++] ?? (ChangesWeights ? Network.Clock : -1));
            return connection.Target.Traces.Find(trace => key.Born >= 0 && trace.Key == key)
                ?? new(key, Network.Clock, ChangesWeights);
        }

        HasStarted = true;
        Use(
            [.. Layout.PreTraces.Select(shape => Find(connection.Source, connection.DelaySteps, shape))],
            [.. Layout.PostTraces.Select(shape => Find(connection.Target, 0, shape))]
        );
    }

    /// <summary>Gives the states that start at the weight their first values.</summary>
    public void CopyWeightsToStates(StateVector[] states)
    {
        foreach (int index in Enumerable.Range(0, Layout.States.Count).Where(index => Layout.States[index]))
        {
            for (long position = 0; position < states[0].Length; position++)
            {
                if (states[index][position] == 0)
                {
                    states[index][position] = states[0][position];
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

    private static bool DeclareAlike(RuleLayout one, RuleLayout other) =>
        one.PreTraces.Count == other.PreTraces.Count
        && one.PostTraces.Count == other.PostTraces.Count
        && one.States.Count == other.States.Count;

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
