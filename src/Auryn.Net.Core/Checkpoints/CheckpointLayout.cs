using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>
/// The names in a checkpoint. Its folder holds a manifest, with all that ranks have in common, and a subfolder
/// with one file per rank. Replacing the manifest is what makes a new checkpoint count.
/// </summary>
internal static partial class CheckpointLayout
{
    public const string Head = "head",
        Model = "model",
        Generation = "generation",
        Monitors = "monitors",
        Recordings = "recordings";

    public static string Manifest(string folder) => Path.Combine(folder, "checkpoint.msgpack");

    public static string RankFile(string folder, string generation, int rank) =>
        Path.Combine(folder, generation, $"rank.{rank}.msgpack");

    /// <summary>
    /// The subfolder, the number of ranks, the clock, and the output folder as seen from the checkpoint's.
    /// </summary>
    public static (string Generation, int Ranks, long Clock, string OutputFolder) HeadOf(RecordFile.Reader manifest) =>
        manifest.Read<(string, int, long, string)>(Head);

    public static string GroupKey(int group, string what) => $"group/{group}/{what}";

    public static string ConnectionKey(int connection, string what) => $"connection/{connection}/{what}";

    [GeneratedRegex("^step-[0-9]+-[0-9a-f]{32}$")]
    public static partial Regex GenerationName();

    /// <summary>Every array of floats that a step changes, but for the synapses.</summary>
    public static IEnumerable<StoredArray> Arrays(Network network)
    {
        IEnumerable<StoredArray> Of(StateTable table, NeuronGroup group, Func<string, string> key) =>
            table.Names.Select(
                (_, variable) =>
                    new StoredArray(
                        key($"variable/{variable}"),
                        variable < table.PerNeuron ? group : null,
                        table.Values,
                        table.StartOf(variable),
                        table.CountOf(variable)
                    )
            );

        IEnumerable<StoredArray> ofGroups = network.Groups.SelectMany(
            (group, at) => group is NeuronGroup neurons ? Of(neurons.State, neurons, what => GroupKey(at, what)) : []
        );
        return ofGroups.Concat(
            network.Connections.SelectMany(
                (connection, at) =>
                    TracesOf(connection)
                        .Select(
                            (trace, index) =>
                                new StoredArray(
                                    ConnectionKey(at, $"trace/{index}"),
                                    trace.IsPresynaptic ? null : connection.Target,
                                    trace.Values,
                                    0,
                                    trace.Count
                                )
                        )
                        .Concat(
                            connection.Postsynaptic is { } stage
                                ? Of(stage.State, connection.Target, what => ConnectionKey(at, what))
                                : []
                        )
            )
        );
    }

    public static IEnumerable<Trace> TracesOf(SparseConnection connection) =>
        connection.Plasticity is { } plasticity ? plasticity.Pre.Concat(plasticity.Post) : [];
}

/// <summary>
/// Floats with one value for each of this rank's neurons of a group or, with no group, the same on all ranks.
/// </summary>
internal sealed record StoredArray(string Key, NeuronGroup? Group, HostArray<float> Values, long Start, int Count);
