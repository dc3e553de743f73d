using System.Diagnostics;

namespace Auryn.Net;

/// <summary>Builds what has been declared, and takes the step loop to a given step.</summary>
internal sealed class Runner(Network network, SimulationOptions options) : IDisposable
{
    private readonly List<NetworkMonitor> monitors = [];
    private readonly Inspector inspector = new(network);
    private IEngine? engine;
    private StepLoop? loop;
    private int builtParts = -1;
    private bool isRunning;
    private bool hasFailed;
    private volatile bool stopRequested;

    public MonitorFields MonitorFields => field ??= new(monitors, network.Log);

    public Recorder Recorder { get; } = new(network);

    public Timeline Timeline { get; } = new(network);

    public PhaseCounter? Phases { get; private set; }

    public long BuildTicks { get; private set; }

    public bool HasStarted => builtParts >= 0;

    public string DeviceDescription => Engine.Description;

    /// <summary>The files of weight snapshots that an earlier run has left for times that are yet to come.</summary>
    public string[] SnapshotsAhead =>
        [.. monitors.OfType<WeightSnapshotMonitor>().SelectMany(monitor => monitor.FilesAhead())];

    private Agreement Agreement => field ??= new(network, new(network, monitors, options));

    private ExchangeOptions ExchangeOptions =>
        new(options.ExchangeEvery, options.SendSpikes, HalvesWindows: options.Device is CpuDevice);

    private IEngine Engine => engine ??= options.Device.Start(network);

    public void RequireIdle()
    {
        Check.That(!isRunning, "This cannot be done from a monitor. End the run first.");
        Check.That(!hasFailed, "The simulation has failed in the middle of a step, and cannot go on.");
    }

    public void Add(NetworkMonitor monitor)
    {
        monitor.Attach(network);
        Recorder.Add(monitor.Recordings);
        MonitorFields.NoteDeclared(monitor);

        // Checkers come last, so that every monitor has its sample before one of them stops the run.
        int place = monitor is Checker ? monitors.Count : monitors.FindLastIndex(other => other is not Checker) + 1;
        monitors.Insert(place, monitor);
        network.Changed();
    }

    public void AddPhase(string name, long start)
    {
        if (Phases is null)
        {
            Phases = new();
            Add(Phases);
        }

        Phases.Add(name, start);
        network.Shared.Set($"the start of phase '{name}'", $"step {start}");
    }

    public PatternPresenter? PresenterOf(NeuronGroup group) =>
        monitors.OfType<PatternPresenter>().FirstOrDefault(presenter => presenter.Group == group);

    public RankPlan[] Plan() => new Planner(network, options.Device).AllRanks(options.ExchangeEvery);

    public void RequestStop() => stopRequested = true;

    /// <summary>Collective: builds the parts that are new, after a last chance to fill them from elsewhere.</summary>
    public void Build(Func<SparseConnection, long?>? knownSynapses = null, Action? restore = null)
    {
        RequireIdle();
        int parts = network.Groups.Count + network.Connections.Count + network.Stimuli.Count;
        if (builtParts == parts)
        {
            return;
        }

        long began = Stopwatch.GetTimestamp();
        Agreement.Require();
        var planner = new Planner(network, options.Device, knownSynapses);
        planner.RequireMemory(options.MemoryLimit);
        loop ??= new(network, Engine, monitors, ExchangeOptions);
        restore?.Invoke();
        network.Groups.ForEach(group => group.Blame(group.Build));
        new BuildProgress(network, planner.Synapses).BuildConnections();
        if (options.Device is CpuDevice)
        {
            JoinedInputs.JoinAll(network);
        }

        builtParts = parts;
        loop.Start();
        network.Ranks.Barrier(Collective.Build);
        BuildTicks += Stopwatch.GetTimestamp() - began;
    }

    /// <summary>Collective: makes the network and its recordings ready for a step or a checkpoint.</summary>
    public void Start() => Start(end: null);

    /// <summary>Collective. Returns false if a rank asked to stop.</summary>
    public bool RunUntil(long end)
    {
        Start(Math.Max(end, network.Clock));
        bool finished;
        do
        {
            if (network.Clock < end && Timeline.NextStep <= network.Clock)
            {
                Timeline.MakeDue();
                Start(end);
            }

            long nextChange = Math.Min(Timeline.NextStep, Phases?.NextStart ?? long.MaxValue);
            long stop = Math.Min(end, nextChange);
            finished = Phases?.Count(() => RunUnchanged(stop)) ?? RunUnchanged(stop);
        } while (finished && network.Clock < end);
        return finished;
    }

    /// <summary>Warns of input files that lie outside a run that ends at a step.</summary>
    public void ExpectEnd(long end)
    {
        foreach (FileInputGroup input in network.Groups.OfType<FileInputGroup>())
        {
            input.ExpectEnd(end);
        }
    }

    public void Dispose()
    {
        using IEngine? started = engine;
        using Recorder recorder = Recorder;
        // After a failure, a second error would take the place of the first.
        if (!hasFailed && !network.Ranks.HasFailed)
        {
            ExpectEnd(network.Clock);
            recorder.Close();
        }
    }

    private bool RunUnchanged(long end)
    {
        long began = Stopwatch.GetTimestamp();
        bool isWhole = false;
        isRunning = true;
        try
        {
            bool finished = Advance(end);
            RequireFiniteState();
            inspector.AfterRun();
            isWhole = true;
            Recorder.Flush();
            return finished;
        }
        catch (SpikeNetException stop) when (stop.Status == ExitStatus.StoppedByChecker)
        {
            inspector.AfterRun();
            isWhole = true;
            Recorder.Flush();
            throw;
        }
        finally
        {
            isRunning = false;
            hasFailed = !isWhole;
            network.Workload.RunTicks += Stopwatch.GetTimestamp() - began;
        }
    }

    private void Start(long? end)
    {
        Build();
        Timeline.Verify();

        // The build has read the input files.
        Agreement.Require(end);
        if (end is null)
        {
            loop!.Exchange.Repair();
        }

        loop!.Start();
        Recorder.Open();
    }

    [MethodImpl(AggressiveOptimization)]
    private bool Advance(long end)
    {
        const int MillisecondsPerReport = 200;
        const int ReportsPerFlush = 10;
        long nextReport = Environment.TickCount64 + MillisecondsPerReport;
        inspector.BeforeRun();
        loop!.Visit();
        int reports = 0;
        while (network.Clock < end)
        {
            long start = network.Clock;
            bool stops = loop.Advance(end, stopRequested);
            if (inspector.IsDueAfterWindow(start))
            {
                stops |= loop.Settle();
                inspector.AfterWindow(start);
            }

            if (stops)
            {
                stopRequested = false;
                return false;
            }

            if (Environment.TickCount64 >= nextReport)
            {
                nextReport = Environment.TickCount64 + MillisecondsPerReport;
                options.Progress?.Invoke(network.Clock * network.Dt);
                reports++;
                if (reports % ReportsPerFlush == 0)
                {
                    Recorder.Flush();
                }
            }
        }

        return true;
    }

    /// <summary>Engines look for NaN only now and then, and a run must not end with one unnoticed.</summary>
    private void RequireFiniteState()
    {
        foreach (SpikingGroup group in network.Groups)
        {
            (group as NeuronGroup)?.State.RequireFinite();
        }
    }
}
