namespace SpikeNet.Tests;

/// <summary>Runs a program on the CPU engine and on a device, and compares every bit that it leaves.</summary>
internal static class BothEngines
{
    public static void Agree(
        Action<Simulation> program,
        int ranks = 1,
        GpuDevice? device = null,
        MemoryLocation location = default
    )
    {
        Dictionary<string, long[]> expected = Outcome(program, ranks, new());
        Assert.Contains(expected, fact => fact.Key.EndsWith("spikes", StringComparison.Ordinal) && fact.Value[0] > 0);
        AssertSame(
            expected,
            Outcome(program, ranks, new() { Device = device ?? GpuDevice.Emulated(), Location = location })
        );
    }

    public static void AssertSame(Dictionary<string, long[]> expected, Dictionary<string, long[]> actual)
    {
        Assert.Equal(expected.Keys, actual.Keys);
        Assert.Empty(expected.Keys.Where(name => !expected[name].SequenceEqual(actual[name])).ToArray());
    }

    /// <summary>Collective: all variables and synapses.</summary>
    public static Dictionary<string, long[]> StateOf(Simulation simulation)
    {
        Dictionary<string, long[]> facts = [];
        void Add(NetworkPart part, StateTable? table)
        {
            foreach (string variable in table?.Names ?? [])
            {
                facts[$"{part.Name} {variable}"] = Bits(table!.Gather(variable));
            }
        }

        simulation.Network.Groups.ForEach(group => Add(group, (group as NeuronGroup)?.State));
        foreach (SparseConnection connection in simulation.Network.Connections)
        {
            Add(connection, connection.Postsynaptic?.State);
            for (int state = 0; state < Math.Max(1, connection.Store.Matrix.States.Length); state++)
            {
                facts[$"{connection.Name} state {state}"] = Bits(
                    connection.AllSynapses(state).Select(synapse => synapse.Value)
                );
            }
        }

        return facts;
    }

    public static Dictionary<string, long[]> WithFiles(Dictionary<string, long[]> facts, TempFolder folder)
    {
        foreach (string file in Directory.GetFiles(folder.Path).Order())
        {
            facts[Path.GetFileName(file)] = [.. File.ReadAllBytes(file).Select(value => (long)value)];
        }

        return facts;
    }

    private static long[] Bits(IEnumerable<float> values) =>
        [.. values.Select(value => (long)BitConverter.SingleToInt32Bits(value))];

    private static Dictionary<string, long[]> Outcome(Action<Simulation> program, int ranks, SimulationOptions options)
    {
        using var folder = new TempFolder();
        Dictionary<string, long[]> facts = Jobs.Run(
            ranks,
            simulation =>
            {
                program(simulation);
                Dictionary<string, long[]> state = StateOf(simulation);
                simulation.Network.Groups.ForEach(group => state[$"{group.Name} spikes"] = [group.SpikeCount]);
                state["events"] =
                [
                    .. simulation
                        .Network.Ranks.Gather<long>([simulation.Network.Workload.Events])
                        .SelectMany(rank => rank),
                ];
                return state;
            },
            options with
            {
                OutputFolder = folder.Path,
            }
        );
        return WithFiles(facts, folder);
    }
}
