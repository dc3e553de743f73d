using System.Globalization;

namespace SpikeNet.Tests.Models;

/// <summary>A scratch folder, and groups that fire exactly when a test says.</summary>
public abstract class ModelTest : IDisposable
{
    protected const double Dt = 1e-4;

    /// <summary>The default axonal delay, in steps.</summary>
    protected const int Delay = 8;

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertNear(double expected, double actual, double tolerance) =>
        Assert.InRange(actual, expected - tolerance, expected + tolerance);

    /// <summary>What is left after some steps of a variable that decays.</summary>
    protected static double Decayed(double steps, double tau) => Math.Exp(-steps * Dt / tau);

    protected static SparseConnection OneToOne(
        Simulation simulation,
        SpikingGroup source,
        NeuronGroup target,
        ConnectionOptions options
    ) =>
        simulation.Connect(
            $"connection{simulation.Network.Connections.Count}",
            source,
            target,
            options with
            {
                Connectivity = Connectivity.OneToOne,
            }
        );

    protected static float[] WeightsOf(SparseConnection connection, int state = 0) =>
        [.. connection.AllSynapses(state).Select(synapse => synapse.Value)];

    private protected static (double Time, float[] Values)[] Rows(string path)
    {
        List<(double, float[])> rows = [];
        SeriesFile.Scan(path, (time, values) => rows.Add((time, values.ToArray())));
        return [.. rows];
    }

    /// <summary>A new file each time, since the ranks of a test all write theirs.</summary>
    protected string RasFile(IEnumerable<(int Step, int Id)> spikes) =>
        Folder.Write(
            $"{Guid.NewGuid():N}.ras",
            string.Concat(
                spikes.Select(spike =>
                    string.Create(CultureInfo.InvariantCulture, $"{spike.Step * Dt:F6} {spike.Id}\n")
                )
            )
        );

    /// <summary>Sources whose spikes arrive at these steps.</summary>
    protected SpikingGroup Arriving(
        Simulation simulation,
        int size,
        IEnumerable<(int Step, int Id)> spikes,
        int delay = Delay
    ) =>
        simulation.AddFileInput(
            $"source{simulation.Network.Groups.Count}",
            size,
            RasFile(spikes.Select(spike => (spike.Step - delay, spike.Id))),
            options: new() { Delay = delay * Dt }
        );

    /// <summary>Targets that fire at these steps, from 2 on, and sum their input in <c>received</c>.</summary>
    protected NeuronGroup Firing(Simulation simulation, int size, IEnumerable<(int Step, int Id)> spikes)
    {
        NeuronGroup puppets = simulation.AddNeurons($"target{simulation.Network.Groups.Count}", size, default(Puppet));
        OneToOne(
            simulation,
            Arriving(simulation, size, spikes.Select(spike => (spike.Step - 1, spike.Id)), delay: 1),
            puppets,
            new() { TargetVariable = "cue" }
        );
        return puppets;
    }

    /// <summary>One synapse, at which spikes arrive and whose target fires at given steps.</summary>
    protected SparseConnection Synapse(
        Simulation simulation,
        int[] arrivals,
        int[] postSpikes,
        ConnectionOptions options,
        int delay = Delay
    ) =>
        OneToOne(
            simulation,
            Arriving(simulation, 1, arrivals.Select(step => (step, 0)), delay),
            Firing(simulation, 1, postSpikes.Select(step => (step, 0))),
            options
        );

    private readonly struct Puppet : INeuronModel
    {
        public void Prepare(NeuronLayout layout)
        {
            layout.Variable(0, "cue");
            layout.Variable(1, layout.ExcitatoryInput = "received");
        }

        public Mask<T> Step<T, TState>(TState state)
            where T : struct, ILane<T>
            where TState : struct, INeuronState<T>
        {
            Mask<T> fires = state[0] > 0f;
            state[0] = 0f;
            return fires;
        }
    }
}
