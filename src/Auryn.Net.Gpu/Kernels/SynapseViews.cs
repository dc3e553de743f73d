namespace Auryn.Net.Gpu;

/// <summary>What a synapse does when a spike arrives, whatever the storage.</summary>
internal interface ITransmission
{
    /// <summary>Returns what it adds to its target.</summary>
    static abstract float Transmit(
        ref Tile tile,
        ref ConnectionEntry connection,
        int arrival,
        int column,
        long position
    );
}

/// <summary>Transmits a weight without changing it, times the spike's gain.</summary>
internal readonly struct Static : ITransmission
{
    public static float Transmit(ref Tile tile, ref ConnectionEntry connection, int arrival, int column, long position)
    {
        float weight =
            connection.Weights == Window.None
                ? connection.SharedWeight
                : tile.Window.At<float>(connection.Weights, position);
        return connection.Gains == 0 ? weight : weight * tile.Window.Gain(connection.Gains, arrival);
    }
}

/// <summary>Leaves it to a learning rule.</summary>
internal readonly struct Plastic<TRule> : ITransmission
    where TRule : unmanaged, ILearningRule
{
    public static float Transmit(ref Tile tile, ref ConnectionEntry connection, int arrival, int column, long position)
    {
        TRule rule = tile.Window.Entry<TRule>(connection.Rule);
        int row = tile.Window.Arrivals[arrival];
        var synapse = new OneSynapse(ref tile, ref connection, row, column, position, RuleEvent.Arrival);
        float amount = rule.Arrival<ScalarLane, OneSynapse>(synapse).Value;
        return connection.Gains == 0 ? amount : amount * tile.Window.Gain(connection.Gains, arrival);
    }
}

/// <summary>A synapse as a rule sees it.</summary>
internal struct OneSynapse(
    ref Tile tile,
    ref ConnectionEntry connection,
    int pre,
    int column,
    long position,
    RuleEvent moment
) : ISynapse<ScalarLane>
{
    private readonly ArrayView<float> weight = tile.Window.From<float>(connection.Weights, position);
    private readonly int step = tile.Step;
    private readonly int states = connection.States;
    private readonly int preTraces = connection.PreTraces;
    private readonly int postTraces = connection.PostTraces;
    private readonly int inputs = connection.RuleInputs;
    private Window window = tile.Window;

    public readonly ScalarLane SourceId => (float)(pre % Inputs.SourceCount);

    public readonly ScalarLane TargetId => ScalarLane.IntegerToFloat(TargetBits);

    private readonly ref RuleEntry Inputs => ref window.Entry<RuleEntry>(inputs);

    private readonly ScalarLane TargetBits => window.At<float>(Inputs.TargetIds, column);

    public readonly ScalarLane Weight
    {
        get => weight[0];
        set => weight[0] = value.Value;
    }

    public readonly ScalarLane this[int state]
    {
        get => State(state);
        set => State(state) = value.Value;
    }

    public ScalarLane Pre(int trace)
    {
        ref TraceEntry entry = ref window.Entry<TraceEntry>(preTraces + trace);
        return moment == RuleEvent.OnInterval
            ? entry.EndSnapshot(ref window, step, pre)
            : entry.Snapshot(ref window, step, pre);
    }

    public ScalarLane Post(int trace)
    {
        ref TraceEntry entry = ref window.Entry<TraceEntry>(postTraces + trace);
        int seen = moment == RuleEvent.OnInterval ? step + 1 : step;
        return window.At<float>(entry.Values, column) * entry.Scale(ref window, seen);
    }

    public ScalarLane Signal(int index) => Inputs.Signal(ref window, step, moment, index);

    public ScalarLane Uniform(int draw) => Noise().Uniform(TargetBits, draw);

    public ScalarLane Normal(int draw) => Noise().Normal(TargetBits, draw);

    private StepNoise Noise() => RuleNoise.OfSynapses(Inputs.KeyOf(ref window, step, moment), pre % Inputs.SourceCount);

    private readonly ref float State(int state) => ref window.At<float>(window.Entry<long>(states + state), position);
}
