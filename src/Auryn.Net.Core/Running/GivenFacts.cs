using System.Globalization;
using System.IO.Hashing;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>All that one rank has been given and that the others must share, in words. Causes come first.</summary>
internal sealed class GivenFacts(Network network, IEnumerable<NetworkMonitor> monitors, SimulationOptions options)
{
    /// <summary>How the subject of an input file begins. A program may give each rank a file of its own.</summary>
    public const string ContentsOf = "the contents of ";

    // These never change, and may take long to find.
    private readonly Dictionary<NetworkPart, ModelFact[]> origins = [];

    public List<ModelFact> List()
    {
        var version = typeof(Network).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>();
        List<ModelFact> facts =
        [
            new("the version of SpikeNet", version!.InformationalVersion),
            new("the seed", Text((long)network.Seed)),
            new("dt", Text(network.Dt)),
            .. network.Shared.Settings.Select(setting => new ModelFact(setting.Key, setting.Value)),
            new("the steps between exchanges", Text(options.ExchangeEvery)),
            new("the recipients of spikes", Text(options.SendSpikes)),
        ];
        foreach (NetworkPart part in network.Parts)
        {
            facts.Add(new(part.ToString(), (part as FileInputGroup)?.StructureWithoutFile ?? part.Structure));
            facts.AddRange(ModelFacts.EquationsOf(part));
            facts.Add(new($"the parameters of {part}", ParametersOf(part)));
            if (!origins.ContainsKey(part))
            {
                part.Blame(() => origins[part] = [.. OriginOf(part)]);
            }

            facts.AddRange(origins[part]);
            if (part is SparseConnection { Learning: false })
            {
                facts.Add(new($"the learning of {part}", "off"));
            }
        }

        facts.Add(new("the order of the parts", string.Join(", ", network.Parts.Select(part => part.Name))));

        // A monitor that only listens to spikes cannot take its rank out of step.
        var active = monitors.Where(monitor => monitor.IntervalSteps > 0 || monitor.Recordings.Count > 0);
        foreach ((int at, NetworkMonitor monitor) in active.Index())
        {
            facts.Add(new($"monitor {at + 1}", $"{monitor.Label}, interval {monitor.IntervalSteps} steps"));
        }

        foreach ((string file, SortedSet<ulong> checksums) in network.Shared.Contents)
        {
            facts.Add(new(ContentsOf + file, string.Join(", ", checksums.Select(Checksum))));
        }

        return facts;
    }

    private static string Text(object? value) => Convert.ToString(value ?? "default", CultureInfo.InvariantCulture)!;

    private static string Checksum(ulong checksum) => $"checksum {checksum:x16}";

    /// <summary>The declared ones hold what is no property of the model, such as a timetable.</summary>
    private static string ParametersOf(NetworkPart part)
    {
        string current = Parameters.Describe(part.Model);
        return current == part.DeclaredParameters ? current : $"{current}; declared as {part.DeclaredParameters}";
    }

    private static IEnumerable<ModelFact> OriginOf(NetworkPart part)
    {
        switch (part)
        {
            case SpikingGroup group:
                yield return new($"the placement of {part}", PlacementOf(group));
                break;
            case SparseConnection connection:
                yield return new($"the connectivity of {part}", ConnectivityOf(connection.Store));
                yield return new($"the first weights of {part}", ValuesOf(connection.Store.Weight));
                if (connection.Delays.Drawn is { } delays)
                {
                    yield return new($"the delays of {part}", ValuesOf(delays));
                }

                break;
            case Stimulus stimulus:
                yield return new($"the neurons of {part}", Checksum(stimulus.ChoiceHash));
                break;
        }
    }

    private static string ConnectivityOf(SynapseStore store)
    {
        Connectivity connectivity = store.Connectivity;
        string kind = connectivity.GetType().Name;
        return connectivity.HasWeights
            ? kind
            : $"{kind}, {Text(connectivity.ExpectedSynapses(store.Builder.Wiring))} synapses expected";
    }

    private static string ValuesOf(Initializer values) =>
        values switch
        {
            { Value: { } constant } => Text(constant),
            { Text: not null } => values.Summary,
            _ => $"such as {Text(values.Draw(0, 0))}, {Text(values.Draw(0, 1))}",
        };

    /// <summary>A placement is known by its answers, for neurons at the start and all over the group.</summary>
    private static string PlacementOf(SpikingGroup group)
    {
        int ranks = group.Network.Ranks.Size;
        int[] owners = new int[Math.Min(group.Size, 1024 + (16L * ranks))];
        for (int sample = 0; sample < owners.Length; sample++)
        {
            int neuron = sample % 2 == 0 ? sample : (int)((long)sample * group.Size / owners.Length);
            owners[sample] = group.Placement.RankOf(neuron, group.Size, ranks);
        }

        ulong checksum = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(owners.AsSpan()));
        return $"{group.Placement.GetType().Name}, {Checksum(checksum)}";
    }
}
