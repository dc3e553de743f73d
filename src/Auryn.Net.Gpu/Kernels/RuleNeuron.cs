namespace Auryn.Net.Gpu;

/// <summary>What only an <see cref="IExtendedRule"/>, or a rule with signals or random numbers, looks up.</summary>
internal struct RuleEntry
{
    public ulong NoiseKey;
    public long TargetIds;
    public long Interval;
    public SeriesEntry Signals;
    public int SourceCount;

    /// <summary>A bit for each state that <see cref="IExtendedRule.OnInterval"/> writes.</summary>
    public int IntervalStates;

    public readonly float Signal(ref Window window, int step, RuleEvent moment, int index) =>
        window.Series(Signals, step, (RuleSignals.PhaseOf(moment) * (Signals.Count / RuleSignals.Phases)) + index);

    public readonly ulong KeyOf(ref Window window, int step, RuleEvent moment) =>
        RuleNoise.KeyOf(NoiseKey, moment, window.Start + step);
}

/// <summary>One of a rule's methods for a source or a target. A kernel must not name a method that the rule lacks.</summary>
internal interface INeuronEvent
{
    static abstract RuleEvent Moment { get; }

    static abstract float Run(ref Window window, int rule, RuleNeuron neuron);
}

internal readonly struct NoEvent : INeuronEvent
{
    public static RuleEvent Moment => RuleEvent.Gain;

    public static float Run(ref Window window, int rule, RuleNeuron neuron) => 1;
}

internal readonly struct GainEvent<TRule> : INeuronEvent
    where TRule : unmanaged, IExtendedRule
{
    public static RuleEvent Moment => RuleEvent.Gain;

    public static float Run(ref Window window, int rule, RuleNeuron neuron)
    {
        TRule own = window.Entry<TRule>(rule);
        return own.Gain<ScalarLane, RuleNeuron>(neuron).Value;
    }
}

internal readonly struct AfterArrivalEvent<TRule> : INeuronEvent
    where TRule : unmanaged, IExtendedRule
{
    public static RuleEvent Moment => RuleEvent.AfterArrival;

    public static float Run(ref Window window, int rule, RuleNeuron neuron)
    {
        TRule own = window.Entry<TRule>(rule);
        own.AfterArrival<ScalarLane, RuleNeuron>(neuron);
        return 1;
    }
}

internal readonly struct AfterPostSpikeEvent<TRule> : INeuronEvent
    where TRule : unmanaged, IExtendedRule
{
    public static RuleEvent Moment => RuleEvent.AfterPostSpike;

    public static float Run(ref Window window, int rule, RuleNeuron neuron)
    {
        TRule own = window.Entry<TRule>(rule);
        own.AfterPostSpike<ScalarLane, RuleNeuron>(neuron);
        return 1;
    }
}

internal readonly struct StepEvent<TRule> : INeuronEvent
    where TRule : unmanaged, IExtendedRule
{
    public static RuleEvent Moment => RuleEvent.Step;

    public static float Run(ref Window window, int rule, RuleNeuron neuron)
    {
        TRule own = window.Entry<TRule>(rule);
        own.Step<ScalarLane, RuleNeuron>(neuron);
        return 1;
    }
}

/// <summary>What a rule keeps for one source or one target.</summary>
internal struct RuleNeuron(ref Window window, ref ConnectionEntry connection, int step, int neuron, RuleEvent moment)
    : IRuleNeuron<ScalarLane>
{
    private readonly int preTraces = connection.PreTraces;
    private readonly int postTraces = connection.PostTraces;
    private readonly int inputs = connection.RuleInputs;
    private Window window = window;

    public readonly ScalarLane Id => ScalarLane.IntegerToFloat(IdBits);

    private readonly bool IsSource => moment == RuleEvent.Gain || moment == RuleEvent.AfterArrival;

    private readonly ref RuleEntry Inputs => ref window.Entry<RuleEntry>(inputs);

    private readonly ScalarLane IdBits =>
        IsSource
            ? ScalarLane.FromBits((uint)(neuron % Inputs.SourceCount))
            : window.At<float>(Inputs.TargetIds, neuron);

    public ScalarLane this[int variable]
    {
        get
        {
            // A source's count of spikes has already been taken through the whole window.
            ref TraceEntry trace = ref TraceOf(variable);
            return IsSource && trace.CountsSpikes != 0
                ? trace.Snapshot(ref window, step, neuron)
                : window.At<float>(trace.Values, neuron) * trace.Scale(ref window, step);
        }
        set => Stored(variable) = value.Value * TraceOf(variable).Jump(ref window, step);
    }

    public void Add(int variable, ScalarLane amount) =>
        Stored(variable) += amount.Value * TraceOf(variable).Jump(ref window, step);

    public ScalarLane Signal(int index) => Inputs.Signal(ref window, step, moment, index);

    public ScalarLane Uniform(int draw) => Noise().Uniform(IdBits, draw);

    public ScalarLane Normal(int draw) => Noise().Normal(IdBits, draw);

    private StepNoise Noise() => RuleNoise.OfNeurons(Inputs.KeyOf(ref window, step, moment));

    private readonly ref TraceEntry TraceOf(int variable) =>
        ref window.Entry<TraceEntry>((IsSource ? preTraces : postTraces) + variable);

    private readonly ref float Stored(int variable) => ref window.At<float>(TraceOf(variable).Values, neuron);
}
