namespace Auryn.Net;

/// <summary>
/// Stands in for an engine while one method of a rule runs, checks every index, and notes what is used. A method
/// cannot branch on a lane, so one rehearsal shows all of it, and the engines need no bounds checks.
/// </summary>
internal readonly struct RuleRehearsal(ILearningRule rule, RuleLayout layout, RuleEvent moment, RuleUse use)
    : ISynapse<ScalarLane>,
        IRuleNeuron<ScalarLane>
{
    private const float AnyValue = 0.5f;

    public ScalarLane Weight
    {
        get => this[0];
        set => this[0] = value;
    }

    public ScalarLane Id
    {
        get
        {
            use.ReadsIds = true;
            return AnyValue;
        }
    }

    public ScalarLane SourceId => Id;

    public ScalarLane TargetId => Id;

    private string Name => rule.GetType().Name;

    private bool IsAtSource => moment is RuleEvent.Gain or RuleEvent.AfterArrival;

    public ScalarLane this[int index]
    {
        get
        {
            use.States |= Declared(index, layout.States.Count, "variable or state");
            return AnyValue;
        }
        set
        {
            Check.That(moment != RuleEvent.Transmit, $"{Name} changes a synapse in Transmit. Do that in Arrival.");
            use.WrittenStates |= Declared(index, layout.States.Count, "variable or state");
        }
    }

    ScalarLane INeuronState<ScalarLane>.this[int variable]
    {
        get => IsAtSource ? Pre(variable) : Post(variable);
        set => Add(variable, value);
    }

    public void Run()
    {
        var extended = rule as IExtendedRule;
        switch (moment)
        {
            case RuleEvent.Gain:
                extended!.Gain<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.Arrival:
                rule.Arrival<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.Transmit:
                extended!.Transmit<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.PostSpike:
                rule.PostSpike<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.AfterArrival:
                extended!.AfterArrival<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.AfterPostSpike:
                extended!.AfterPostSpike<ScalarLane, RuleRehearsal>(this);
                break;
            case RuleEvent.Step:
                extended!.Step<ScalarLane, RuleRehearsal>(this);
                break;
            default:
                extended!.OnInterval<ScalarLane, RuleRehearsal>(this);
                break;
        }
    }

    public void Add(int variable, ScalarLane amount)
    {
        _ = IsAtSource ? Pre(variable) : Post(variable);
        Check.That(
            (IsAtSource ? layout.PreTraces : layout.PostTraces)[variable].Kind == TraceKind.Variable,
            $"{Name} changes index {variable} in {moment}, which it may only read. "
                + $"Declare it with {(IsAtSource ? "PreVariable" : "PostVariable")}."
        );
    }

    public ScalarLane Pre(int trace)
    {
        use.Pre |= Declared(trace, layout.PreTraces.Count, "presynaptic trace");
        return AnyValue;
    }

    public ScalarLane Post(int trace)
    {
        use.Post |= Declared(trace, layout.PostTraces.Count, "postsynaptic trace");
        return AnyValue;
    }

    public ScalarLane Signal(int index)
    {
        use.Signals |= Declared(index, layout.Signals.Count, "signal");
        return AnyValue;
    }

    public ScalarLane Uniform(int draw)
    {
        Declared(draw, StepNoise.Draws, "random draw");
        use.DrawsRandomNumbers = true;
        return AnyValue;
    }

    public ScalarLane Normal(int draw) => Uniform(draw);

    /// <summary>The bit of an index that exists.</summary>
    private uint Declared(int index, int count, string what) =>
        (uint)index < (uint)count
            ? 1u << index
            : throw new InputException($"{Name} uses {what} {index}, but has only {count}. Declare it in Prepare.");
}
