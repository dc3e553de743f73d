namespace Auryn.Net;

/// <summary>
/// A network and its clock. Every rank declares the same groups, connections, stimuli and monitors in the same
/// order, and then runs it. Between runs, anything can be added, and parameters, state and weights can be changed.
/// </summary>
public sealed partial class Simulation : IDisposable
{
    private bool disposed;

    /// <summary>Creates an empty network.</summary>
    public Simulation(SimulationOptions? options = null)
    {
        options ??= new();
        Check.Positive(options.ExchangeEvery ?? 1, nameof(options.ExchangeEvery));
        ILogger? log = options.LoggerFactory?.CreateLogger("SpikeNet");
        Communicator ranks = options.Communicator ?? Communicator.OneRank();
        Network = new(Check.Positive(options.Dt), (ulong)options.Seed, ranks, log)
        {
            OutputFolder = options.OutputFolder,
            Location = options.Location,
        };
        Runner = new(Network, options);
    }

    /// <summary>The simulated time so far, in seconds.</summary>
    public double Time => Math.Round(Network.Clock * Network.Dt, 12);

    /// <summary>The warnings so far, each once. When a run ends, every rank has those of all ranks.</summary>
    public IReadOnlyList<string> Warnings => [.. Network.Warnings.All.Select(warning => warning.Message)];

    internal Network Network { get; }

    internal Runner Runner { get; }

    /// <summary>What a checkpoint must also agree on, though only the model's author knows it.</summary>
    internal List<(string Subject, string Fact)> Declarations { get; } = [];

    /// <summary>
    /// Adds a group of neurons, such as <c>new Tif { TauMem = 10e-3f }</c> or <c>new Poisson { Rate = 5 }</c>.
    /// </summary>
    public NeuronGroup AddNeurons(string name, int size, INeuronModel model, GroupOptions? options = null) =>
        Register(new NeuronGroup(Idle(), name, size, model, options ?? new()));

    /// <summary>
    /// Adds a group that replays a ras or spk file, or a per-rank set of them, each spike at its nearest step.
    /// </summary>
    /// <param name="name">The group's name.</param>
    /// <param name="size">The number of neurons. Spikes of higher ids are skipped with a warning.</param>
    /// <param name="file">The path.</param>
    /// <param name="loop">Whether to start again in the step after the last spike.</param>
    /// <param name="period">The seconds after which to start again, in place of that.</param>
    /// <param name="options">The delay and the placement.</param>
    public SpikingGroup AddFileInput(
        string name,
        int size,
        string file,
        bool loop = false,
        double? period = null,
        GroupOptions? options = null
    ) => Register(new FileInputGroup(Idle(), name, size, file, loop, period, options ?? new()));

    /// <summary>Adds <see cref="Poisson"/> neurons that present the patterns of a pat file as rates.</summary>
    public NeuronGroup AddStimulusGroup(string name, int size, PatternSchedule schedule, GroupOptions? options = null)
    {
        var timetable = new PatternTimetable(Idle(), size, schedule, Network.KeyOf("group", name));
        var model = new Poisson { Rate = schedule.Rate, Background = schedule.Background };
        NeuronGroup group = AddNeurons(name, size, model, options);
        group.DeclaredParameters += $", {timetable.Description}";
        Add(new PatternPresenter(group, timetable, schedule.Log));
        return group;
    }

    /// <summary>Connects two groups at random with static synapses, as Auryn's SparseConnection does.</summary>
    public SparseConnection Connect(
        string name,
        SpikingGroup source,
        NeuronGroup target,
        double weight,
        double sparseness,
        TransmitterType transmitter = TransmitterType.Glut
    ) =>
        Connect(
            name,
            source,
            target,
            new()
            {
                Weight = weight,
                Connectivity = Connectivity.Random(sparseness),
                Transmitter = transmitter,
            }
        );

    /// <summary>Connects two groups. Connections onto a group act in the order in which they are declared.</summary>
    public SparseConnection Connect(string name, SpikingGroup source, NeuronGroup target, ConnectionOptions options)
    {
        var connection = new SparseConnection(name, Own(source), Own(target), options);
        Network.Connections.Add(connection);
        target.Inputs.Add(connection);
        Network.Changed();
        return connection;
    }

    /// <summary>Adds a stimulus, such as <c>new PoissonInput { Rate = 20e3f, Weight = 0.1e-3f }</c>.</summary>
    public Stimulus Stimulate(NeuronGroup target, IStimulusModel model, StimulusOptions? options = null)
    {
        var stimulus = new Stimulus(Own(target), model, options ?? new());
        Network.Stimuli.Add(stimulus);
        target.Stimuli.Add(stimulus);
        return stimulus;
    }

    /// <summary>Adds a monitor or checker, and returns it.</summary>
    public TMonitor Add<TMonitor>(TMonitor monitor)
        where TMonitor : NetworkMonitor
    {
        Idle();
        Runner.Add(monitor);
        return monitor;
    }

    /// <summary>
    /// Adds a monitor or checker that acts only for a time. It sees the steps from <paramref name="start"/> up to
    /// <paramref name="stop"/>, and takes the samples that are due between the two, both included.
    /// </summary>
    public TMonitor Add<TMonitor>(TMonitor monitor, double start, double stop)
        where TMonitor : NetworkMonitor
    {
        monitor.Limit(Idle().Steps(start), Network.Steps(stop));
        return Add(monitor);
    }

    /// <summary>
    /// Collective: simulates some more seconds. Successive calls end at the step nearest to their sum. Returns false
    /// if <see cref="RequestStop"/> ended it.
    /// </summary>
    /// <exception cref="SpikeNetException">A checker stopped the run, a state became NaN, or a rank failed.</exception>
    public bool Run(double seconds) => Runner.RunUntil(Idle().EndOfRun(seconds));

    /// <summary>Collective: as <see cref="Run"/>, up to a time. A time that has passed takes no step.</summary>
    public bool RunUntil(double time) => Runner.RunUntil(Idle().EndOfRunAt(time));

    /// <summary>
    /// Ends the current or next run on all ranks, at the next exchange. Any one rank may call it, from any thread.
    /// </summary>
    public void RequestStop() => Runner.RequestStop();

    /// <summary>
    /// Collective: writes all state into a folder. The checkpoint that is there stays until the new one is whole.
    /// </summary>
    public void SaveCheckpoint(string folder)
    {
        Idle();
        Runner.Start();
        var writer = new CheckpointWriter(Network, Runner.MonitorFields, Runner.Recorder);
        writer.Write(folder, FactsOf([.. Network.Parts]));
    }

    /// <summary>
    /// Collective: goes on from a checkpoint of any number of ranks and either engine. Declare the same network and
    /// its monitors first. Parts that the checkpoint lacks start as if added between two runs. Recordings that the
    /// output folder holds are continued from where they then stood.
    /// </summary>
    /// <param name="folder">The checkpoint.</param>
    /// <param name="newParameters">
    /// Whether parts that are declared with other parameters get those, rather than being refused.
    /// </param>
    public void Resume(string folder, bool newParameters = false) => Resume(folder, newParameters, editNew: null);

    /// <summary>
    /// Predicts every rank's share without building it. With <see cref="Communicator.DryRun"/>, the job can have any
    /// size.
    /// </summary>
    public IReadOnlyList<RankPlan> Plan() => Runner.Plan();

    /// <summary>Collective: what each rank holds and has spent its time on.</summary>
    public RunSummary Summarize() => RunSummary.Of(Network, Runner.BuildTicks);

    /// <summary>Closes the recordings and frees the device.</summary>
    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            Runner.Dispose();
        }
    }

    /// <summary>As the public method, but with a last chance to edit the connections that are new.</summary>
    internal void Resume(string folder, bool newParameters, Action<SparseConnection>? editNew)
    {
        using CheckpointReader checkpoint = OpenCheckpoint(folder, newParameters);
        NetworkPart[] gained = [.. Network.Parts.Where(part => !checkpoint.Parts.Holds(part))];
        foreach (SparseConnection connection in gained.OfType<SparseConnection>())
        {
            editNew?.Invoke(connection);
        }

        Runner.Timeline.Recall();
        Runner.Build(checkpoint.SynapsesOf, () => checkpoint.RestoreState(Runner.MonitorFields, Runner.Recorder));
        TellWhatIsNew(gained);
    }

    /// <summary>The first half of a resume, which refuses another model and builds nothing.</summary>
    internal CheckpointReader OpenCheckpoint(string folder, bool newParameters)
    {
        Check.That(!Runner.HasStarted, "Only a simulation that has not run yet can resume a checkpoint.");
        var checkpoint = new CheckpointReader(Idle(), folder);
        try
        {
            Runner.Timeline.SkipTo(checkpoint.Clock, checkpoint.Parts.Knows);
            checkpoint.RestoreParameters(FactsOf([.. Network.Parts.Where(checkpoint.Parts.Holds)]), newParameters);
            return checkpoint;
        }
        catch
        {
            checkpoint.Dispose();
            throw;
        }
    }

    private void TellWhatIsNew(NetworkPart[] gained)
    {
        var monitors = Runner.MonitorFields.Gained.Where(monitor => monitor is not (PhaseCounter or PatternPresenter));
        IEnumerable<string> named = monitors.Select(monitor =>
            monitor.Label.Replace("  ", " ", StringComparison.Ordinal).TrimEnd()
        );
        string[] news = [.. gained.Select(part => part.ToString()), .. named];
        IEnumerable<string> phases = Runner.Phases?.NotBegun.Select(name => $"phase '{name}'") ?? [];
        if (news.Length > 0)
        {
            Network.Log.Note($"New since the checkpoint: {string.Join(", ", news)}.");
        }

        if (phases.Any())
        {
            Network.Log.Note($"Not begun at the checkpoint: {string.Join(", ", phases)}.");
        }
    }

    private ModelFact[] FactsOf(NetworkPart[] parts) =>
        ModelFacts.Of(Network, parts, Declarations.Concat(Runner.Timeline.Facts));

    private Network Idle()
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        Runner.RequireIdle();
        return Network;
    }

    private TGroup Register<TGroup>(TGroup group)
        where TGroup : SpikingGroup
    {
        Network.Groups.Add(group);
        Network.Changed();
        return group;
    }

    private TGroup Own<TGroup>(TGroup group)
        where TGroup : SpikingGroup
    {
        if (group.Network != Idle())
        {
            throw new InputException($"{group} belongs to another simulation.");
        }

        return group;
    }
}
