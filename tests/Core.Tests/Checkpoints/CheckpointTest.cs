namespace SpikeNet.Tests.Checkpoints;

/// <summary>A scratch folder, and jobs that write into it.</summary>
public abstract class CheckpointTest : IDisposable
{
    /// <summary>Inside an exchange window, a trace's period and every monitor's interval.</summary>
    protected const double Stop = 0.0533;

    protected CheckpointTest() => RichNetwork.WriteInputs(Folder);

    protected string Checkpoint => Folder["checkpoint"];

    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected void Job(int ranks, string output, Action<Simulation> program) =>
        Jobs.Run(
            ranks,
            simulation =>
            {
                program(simulation);
                return 0;
            },
            new() { OutputFolder = Folder[output] }
        );

    protected void SaveAt(Simulation simulation, double time)
    {
        simulation.RunUntil(time);
        simulation.SaveCheckpoint(Checkpoint);
    }

    /// <summary>Twenty driven neurons with plastic inputs.</summary>
    private protected static SparseConnection Small(
        Simulation simulation,
        ConnectionOptions? options = null,
        int size = 20,
        Tif? model = null,
        Placement? placement = null
    )
    {
        NeuronGroup drive = simulation.AddNeurons("drive", 10, new Poisson { Rate = 200 });
        NeuronGroup e = simulation.AddNeurons(
            "e",
            size,
            model ?? new Tif(),
            new() { Placement = placement ?? Placement.RoundRobin }
        );
        return simulation.Connect(
            "input",
            drive,
            e,
            options
                ?? new()
                {
                    Weight = 0.5,
                    Connectivity = Connectivity.Random(0.5),
                    Rule = new Stdp { Eta = 0.01f, WMax = 1 },
                }
        );
    }
}
