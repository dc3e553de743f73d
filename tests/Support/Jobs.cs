namespace SpikeNet.Tests;

/// <summary>Keeps every spike of a group, from all ranks.</summary>
internal sealed class SpikeList(SpikingGroup group) : NetworkMonitor(group)
{
    public List<(long Step, int Id)> Spikes { get; } = [];

    protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
    {
        foreach (int id in ids)
        {
            Spikes.Add(((long)Math.Round(time / Dt), id));
        }
    }
}

/// <summary>Runs a test's network on ranks that are threads.</summary>
internal static class Jobs
{
    /// <summary>Gives each rank a simulation, and returns rank 0's result.</summary>
    public static T Run<T>(int ranks, Func<Simulation, T> program, SimulationOptions? options = null)
    {
        var results = new T[ranks];
        ThreadJob.Run(ranks, communicator =>
        {
            using var simulation = new Simulation((options ?? new()) with { Communicator = communicator });
            results[communicator.Rank] = program(simulation);
        });
        return results[0];
    }

    /// <summary>Collective: a state of all ranks' synapses, by source and target.</summary>
    public static (int Pre, int Post, float Value)[] AllSynapses(this SparseConnection connection, int state = 0)
    {
        ConnectionMatrix matrix = connection.Store.Matrix;
        List<(int Pre, int Post, float Value)> own = [];
        for (int pre = 0; pre < matrix.Rows; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                own.Add((pre, synapse.Post, matrix.ValueOf(synapse, state)));
            }
        }

        return
        [
            .. connection
                .Network.Ranks.Gather<(int Pre, int Post, float Value)>([.. own])
                .SelectMany(rank => rank)
                .OrderBy(synapse => (synapse.Pre, synapse.Post)),
        ];
    }
}
