using System.Diagnostics;

namespace Auryn.Net;

/// <summary>
/// Runs a network window by window. A window is at most the shortest delay, and may end at any step without
/// changing a result, so it ends wherever something must see the state between two steps.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="engine">What takes the steps.</param>
/// <param name="allObservers">The monitors, which may grow in number.</param>
/// <param name="options">How spikes are exchanged.</param>
internal sealed class StepLoop(
    Network network,
    IEngine engine,
    IReadOnlyList<IObserver> allObservers,
    ExchangeOptions options
)
{
    public const int LongestWindow = 128;

    private readonly SpikeExchange exchange = new(network, options.Recipients);
    private IObserver[] observers = [];
    private FileInputGroup[] replays = [];
    private DelayFeed[] feeds = [];
    private SparseConnection[] slowLearners = [];
    private RuleSignals[] signals = [];
    private TextClockwork clockwork = null!;
    private int preparedRevision = -1;

    /// <summary>Whether two windows fit into the shortest delay, so that one travels while the next is taken.</summary>
    private bool overlaps;

    /// <summary>The steps before the current window whose spikes have been sent and not yet received.</summary>
    private int stepsUnderWay;

    public int Window { get; private set; }

    public SpikeExchange Exchange => exchange;

    public static int WindowOf(Network network, int? exchangeEvery) =>
        network
            .Connections.Select(connection => connection.DelaySteps)
            .Concat(SignalsOf(network).SelectMany(signals => signals.Groups).Select(group => group.DelaySteps))
            .Append(LongestWindow)
            .Append(exchangeEvery ?? LongestWindow)
            .Min();

    /// <summary>Collective: takes the steps of one window. Returns whether any rank wants to stop.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Advance(long end, bool wantsToStop)
    {
        Prepare();
        long start = network.Clock;
        long began = Stopwatch.GetTimestamp();
        long nextVisit = NextVisit(start, end);
        int steps = (int)(EndOfWindow(start, nextVisit) - start);
        foreach (FileInputGroup replay in replays)
        {
            replay.Emit(start, steps);
        }

        foreach (RuleSignals ofRule in signals)
        {
            ofRule.Advance(start, steps);
        }

        foreach (DelayFeed feed in feeds)
        {
            feed.Fill(start, steps);
        }

        clockwork.BeforeWindow(start, steps);
        engine.Advance(start, steps);
        network.Clock += steps;
        EvolveSlowRules();
        network.Workload.Steps += steps;
        network.Workload.ComputeTicks += Stopwatch.GetTimestamp() - began;
        bool stop = stepsUnderWay > 0 && Receive(start);
        foreach (IObserver observer in observers)
        {
            observer.AfterWindow(start, steps);
        }

        Send(start, steps, wantsToStop);
        if (stop || !overlaps || network.Clock == nextVisit)
        {
            stop |= Settle();
        }

        return stop;
    }

    /// <summary>
    /// Collective: takes in any spikes that are under way, which must precede every other collective. Returns whether
    /// any rank wants to stop.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public bool Settle()
    {
        if (stepsUnderWay == 0)
        {
            return false;
        }

        bool stop = Receive(network.Clock);
        Visit();
        return stop;
    }

    /// <summary>Collective: settles how spikes travel, and then prepares.</summary>
    public void Start()
    {
        exchange.Plan([.. allObservers.Select(observer => observer.ListensTo).OfType<SpikingGroup>()]);
        Prepare();
    }

    [MethodImpl(AggressiveOptimization)]
    public void Visit()
    {
        foreach (IObserver observer in observers)
        {
            observer.Visit(network.Clock);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Prepare()
    {
        if (preparedRevision != network.Revision)
        {
            PrepareAgain();
        }
    }

    private static IEnumerable<RuleSignals> SignalsOf(Network network) =>
        network
            .Connections.Select(connection => connection.Plasticity?.Signals)
            .OfType<RuleSignals>()
            .Where(signals => signals.Count > 0);

    private void PrepareAgain()
    {
        int shortestDelay = WindowOf(network, null);
        int usual = exchange.CanOverlap && options.HalvesWindows ? Math.Max(1, shortestDelay / 2) : shortestDelay;
        Window = Math.Min(Math.Min(options.Every ?? usual, shortestDelay), exchange.LongestWindow);
        overlaps = exchange.CanOverlap && 2 * Window <= shortestDelay;
        exchange.Prepare(Window);
        ILookup<SpikingGroup, int> delays = network.Connections.ToLookup(
            connection => connection.Source,
            connection => connection.Delays.Range.Longest
        );
        network.Groups.ForEach(group => group.KeepSpikes(delays[group].DefaultIfEmpty().Max(), Window));
        replays = [.. network.Groups.OfType<FileInputGroup>()];
        signals = [.. SignalsOf(network)];
        slowLearners =
        [
            .. network.Connections.Where(connection =>
                connection.IsLearning && connection.Plasticity!.SlowInterval > 0
            ),
        ];
        observers = [new SlowDecays(network), .. allObservers];
        Array.ForEach(observers, observer => observer.Prepare());
        clockwork = new(network);
        engine.Prepare(Window);
        feeds = [.. network.Connections.Select(connection => connection.Delays.FeedInUse).OfType<DelayFeed>()];
        preparedRevision = network.Revision;
    }

    [MethodImpl(AggressiveInlining)]
    private void Send(long start, int steps, bool wantsToStop)
    {
        long began = ExchangeClock();
        exchange.Send(start, steps, wantsToStop);
        stepsUnderWay = steps;
        network.Workload.ExchangeTicks += ExchangeClock() - began;
    }

    /// <summary>Takes in the window that ends at a step. Returns whether any rank then wanted to stop.</summary>
    [MethodImpl(AggressiveOptimization)]
    private bool Receive(long end)
    {
        long began = ExchangeClock();
        bool stop = exchange.Receive();
        network.Workload.ExchangeTicks += ExchangeClock() - began;
        foreach (IObserver observer in observers)
        {
            observer.AfterExchange(end - stepsUnderWay, stepsUnderWay);
        }

        stepsUnderWay = 0;
        return stop;
    }

    [MethodImpl(AggressiveInlining)]
    private long ExchangeClock() => network.Ranks.Size > 1 ? Stopwatch.GetTimestamp() : 0;

    /// <summary>The next clock at which the run ends or is looked at, for which all spikes must have arrived.</summary>
    [MethodImpl(AggressiveInlining)]
    private long NextVisit(long start, long end)
    {
        foreach (IObserver observer in observers)
        {
            end = Math.Min(end, observer.NextVisit(start));
        }

        return end;
    }

    [MethodImpl(AggressiveInlining)]
    private long EndOfWindow(long start, long end)
    {
        end = Math.Min(end, start + Window);
        foreach (SparseConnection learner in slowLearners)
        {
            long interval = learner.Plasticity!.SlowInterval;
            end = Math.Min(end, ((start / interval) + 1) * interval);
        }

        return end;
    }

    [MethodImpl(AggressiveInlining)]
    private void EvolveSlowRules()
    {
        foreach (SparseConnection learner in slowLearners)
        {
            if (network.Clock % learner.Plasticity!.SlowInterval == 0)
            {
                learner.Plasticity.Evolve(learner.Store.Matrix.States);
            }
        }
    }
}
