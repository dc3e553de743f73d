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

/// <summary>Transmits a weight without changing it, times the spike's gain under STP.</summary>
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
        return rule.Arrival<ScalarLane, OneSynapse>(
            new(ref tile, ref connection, tile.Window.Arrivals[arrival], column, position)
        ).Value;
    }
}

/// <summary>A synapse as a rule sees it.</summary>
internal struct OneSynapse(ref Tile tile, ref ConnectionEntry connection, int pre, int column, long position)
    : ISynapse<ScalarLane>
{
    private readonly ArrayView<float> weight = tile.Window.From<float>(connection.Weights, position);
    private readonly int step = tile.Step;
    private readonly int states = connection.States;
    private readonly int preTraces = connection.PreTraces;
    private readonly int postTraces = connection.PostTraces;
    private Window window = tile.Window;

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

    public ScalarLane Pre(int trace) => window.Entry<TraceEntry>(preTraces + trace).Snapshot(ref window, step, pre);

    public ScalarLane Post(int trace)
    {
        ref TraceEntry entry = ref window.Entry<TraceEntry>(postTraces + trace);
        return window.At<float>(entry.Values, column) * entry.Scale(ref window, step);
    }

    private readonly ref float State(int state) => ref window.At<float>(window.Entry<long>(states + state), position);
}
