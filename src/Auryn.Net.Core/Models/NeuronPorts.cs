namespace Auryn.Net;

/// <summary>Joins lane programs and <see cref="INeuronState{T}"/>, in both directions.</summary>
internal static class NeuronPorts
{
    public const string Uniform = nameof(INeuronState<>.Uniform);
    public const string Normal = nameof(INeuronState<>.Normal);

    public static T ReadFrom<T, TState>(this LanePort port, TState state)
        where T : struct, ILane<T>
        where TState : struct, INeuronState<T> =>
        port.Member switch
        {
            Uniform => state.Uniform(port.Index!.Value),
            Normal => state.Normal(port.Index!.Value),
            _ => state[port.Index!.Value],
        };

    /// <summary>The step of a prepared model, with its constants as literals.</summary>
    public static LaneProgram Trace(INeuronModel model)
    {
        OrderedDictionary<LanePort, TracedLane> writes = [];
        Mask<TracedLane> fires = model.Step<TracedLane, TracedState>(new(writes));
        return new(writes, fires.Bits);
    }

    private readonly struct TracedState(OrderedDictionary<LanePort, TracedLane> writes) : INeuronState<TracedLane>
    {
        public TracedLane this[int variable]
        {
            get => writes.GetValueOrDefault(LanePort.Variable(variable), TracedLane.Read(LanePort.Variable(variable)));
            set => writes[LanePort.Variable(variable)] = value;
        }

        TracedLane INeuronState<TracedLane>.Uniform(int draw) => TracedLane.Read(new(Uniform, draw));

        TracedLane INeuronState<TracedLane>.Normal(int draw) => TracedLane.Read(new(Normal, draw));
    }
}
