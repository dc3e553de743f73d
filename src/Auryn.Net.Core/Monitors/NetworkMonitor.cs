namespace Auryn.Net;

/// <summary>
/// Watches a run. Derive from it for a monitor of your own. Every rank makes the same calls to it, with the
/// same spikes. A checkpoint keeps rank 0's fields: those of plain data that are not read-only, and arrays and
/// collections of plain data, unless marked <see cref="NonSerializedAttribute"/>.
/// </summary>
public abstract class NetworkMonitor : IObserver
{
    private readonly SpikingGroup? watched;
    private readonly double? interval;
    private Network? network;
    private long firstStep;
    private long endStep = long.MaxValue;

    /// <summary>Creates a monitor.</summary>
    /// <param name="spikesOf">The group whose spikes go to <see cref="OnSpikes"/>, if any.</param>
    /// <param name="interval">The seconds between calls of <see cref="Sample"/>, if any.</param>
    protected NetworkMonitor(SpikingGroup? spikesOf = null, double? interval = null)
    {
        watched = spikesOf;
        this.interval = interval;
    }

    internal List<Recording> Recordings { get; } = [];

    /// <summary>The clock of the last sample, so that none is taken twice where one run follows another.</summary>
    internal long LastSample { get; set; } = -1;

    /// <summary>What identifies the monitor in a checkpoint.</summary>
    internal virtual string Label =>
        string.Join(' ', [GetType().Name, watched?.Name, .. Recordings.Select(recording => recording.File.File)]);

    internal Network Network =>
        network
        ?? throw new InvalidOperationException("Add the monitor to a simulation first, and call Record from Start.");

    internal long IntervalSteps { get; private set; }

    /// <summary>False for a monitor that only counts spikes, which then need not be sent to every rank.</summary>
    internal virtual bool NeedsIds => true;

    /// <summary>The time step, in seconds.</summary>
    protected double Dt => Network.Dt;

    // Windows end where the monitor starts and stops, so that it sees each whole or not at all.
    [MethodImpl(AggressiveOptimization)]
    long IObserver.NextVisit(long clock)
    {
        if (clock < firstStep)
        {
            return firstStep;
        }

        return clock < endStep ? Math.Min(endStep, NextSample(clock)) : long.MaxValue;
    }

    SpikingGroup? IObserver.ListensTo => NeedsIds ? watched : null;

    void IObserver.Prepare() => Prepare();

    [MethodImpl(AggressiveOptimization)]
    void IObserver.AfterWindow(long start, int steps)
    {
        if (start >= firstStep && start < endStep)
        {
            AfterWindow(start, steps);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    void IObserver.AfterExchange(long start, int steps)
    {
        bool isWatching = watched is not null && start >= firstStep && start < endStep;
        for (long step = start; isWatching && step < start + steps; step++)
        {
            OnStep(step, watched!.History);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    void IObserver.Visit(long clock)
    {
        if (clock != LastSample && clock >= firstStep && clock <= endStep && NextSample(clock - 1) == clock)
        {
            LastSample = clock;
            Sample(clock * Dt);
        }
    }

    internal void Limit(long first, long end)
    {
        Check.That(network is null, "The monitor has been added already.");
        Check.That(first <= end, "The monitor stops before it starts.");
        firstStep = first;
        endStep = end;
    }

    internal void Attach(Network to)
    {
        Check.That(network is null, "The monitor has been added already.");
        network = to;
        IntervalSteps = interval is null ? 0 : to.AtLeastOneStep(interval.Value, nameof(interval));
        Own(watched);
        Start();
    }

    /// <summary>The first clock after this one, which may be -1, at which <see cref="Sample"/> is due.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal virtual long NextSample(long clock) =>
        IntervalSteps == 0 ? long.MaxValue : (clock + IntervalSteps) / IntervalSteps * IntervalSteps;

    /// <summary>Called when the network has changed.</summary>
    internal virtual void Prepare() { }

    internal virtual void AfterWindow(long start, int steps) { }

    /// <summary>Called for every step of the watched group, once its spikes have been exchanged.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal virtual void OnStep(long step, SpikeLog history) => OnSpikes(step * Dt, history[step]);

    /// <summary>Called once, when the monitor is added to a simulation.</summary>
    protected virtual void Start() { }

    /// <summary>
    /// Called for every step, in order, with the ascending ids of the group's spikes on all ranks. The network may be
    /// some steps ahead.
    /// </summary>
    protected virtual void OnSpikes(double time, ReadOnlySpan<int> ids) { }

    /// <summary>
    /// Called at every multiple of the interval, 0 included, when exactly that time has been simulated. It may
    /// read and change state, weights and parameters, and make collective calls.
    /// </summary>
    protected virtual void Sample(double time) { }

    /// <summary>A text file in the output folder, which rank 0 writes. Call it from <see cref="Start"/>.</summary>
    protected Recording Record(string file) =>
        Record(new("other", file, false, GetType().Name), Network.Ranks.Rank == 0);

    private protected Recording Record(OutputFile file, bool isWrittenHere)
    {
        double? start = firstStep > 0 ? Math.Round(firstStep * Dt, 12) : null;
        double? stop = endStep < long.MaxValue ? Math.Round(endStep * Dt, 12) : null;
        Recordings.Add(new(Network, file with { Start = start, Stop = stop }, isWrittenHere));
        return Recordings[^1];
    }

    private protected void Own(NetworkPart? part) =>
        Check.That(part is null || part.Network == network, $"{part} belongs to another simulation.");
}
