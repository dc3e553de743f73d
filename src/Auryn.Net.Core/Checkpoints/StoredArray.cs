using static Auryn.Net.CheckpointLayout;

namespace Auryn.Net;

/// <summary>
/// Floats with one value for each of this rank's neurons of a group or, with no group, the same on all ranks.
/// </summary>
internal sealed record StoredArray(string Key, NeuronGroup? Group, HostArray<float> Values, long Start, int Count)
{
    /// <summary>Every array of floats that a step changes, but for the synapses.</summary>
    public static List<StoredArray> AllOf(Network network) => AllOf(network.Groups, network.Connections);

    public static List<StoredArray> AllOf(List<SpikingGroup> groups, List<SparseConnection> connections)
    {
        List<StoredArray> arrays = [];
        foreach ((int at, SpikingGroup group) in groups.Index())
        {
            if (group is NeuronGroup neurons)
            {
                arrays.AddRange(Of(neurons.State, neurons, what => GroupKey(at, what)));
            }
        }

        foreach ((int at, SparseConnection connection) in connections.Index())
        {
            foreach ((int index, Trace trace) in TracesOf(connection).Index())
            {
                NeuronGroup? group = trace.IsPresynaptic ? null : connection.Target;
                arrays.Add(new(ConnectionKey(at, $"trace/{index}"), group, trace.Values, 0, trace.Count));
            }

            if (connection.Plasticity?.Signals is { Count: > 0, State: var signals })
            {
                arrays.Add(new(ConnectionKey(at, "signals"), null, signals, 0, (int)signals.Length));
            }

            if (connection.Postsynaptic is { } stage)
            {
                arrays.AddRange(Of(stage.State, connection.Target, what => ConnectionKey(at, what)));
            }
        }

        return arrays;
    }

    public static IEnumerable<Trace> TracesOf(SparseConnection connection) =>
        connection.Plasticity is { } plasticity ? plasticity.Pre.Concat(plasticity.Post) : [];

    private static IEnumerable<StoredArray> Of(StateTable table, NeuronGroup group, Func<string, string> key)
    {
        for (int variable = 0; variable < table.Names.Count; variable++)
        {
            yield return new(
                key($"variable/{variable}"),
                variable < table.PerNeuron ? group : null,
                table.Values,
                table.StartOf(variable),
                table.CountOf(variable)
            );
        }
    }
}
