using System.Diagnostics;

namespace Auryn.Net;

/// <summary>
/// Runs a network window by window. A window is at most the shortest delay, and may end at any step without
/// changing a result, so it ends wherever something must see the state between two steps.
/// </summary>
internal sealed class StepLoop(
    Network network,
    IEngine engine,
    IReadOnlyList<IObserver> allObservers,
    int? exchangeEvery
)
{
    public const int LongestWindow = 128;

    private readonly SpikeExchange exchange = new(network);
    private IObserver[] observers = [];
    private FileInputGroup[] replays = [];
    private DelayFeed[] feeds = [];
    private SparseConnection[] slowLearners = [];
    private RuleSignals[] signals = [];
    private int preparedRevision = -1;

    public int Window { get; private set; }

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
        int steps = (int)(EndOfWindow(start, end) - start);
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

        engine.Advance(start, steps);
        network.Clock += steps;
        EvolveSlowRules();
        long computed = Stopwatch.GetTimestamp();
        bool stop = exchange.Exchange(start, steps, wantsToStop);
        network.Workload.Steps += steps;
        network.Workload.ComputeTicks += computed - began;
        network.Workload.ExchangeTicks += network.Ranks.Size > 1 ? Stopwatch.GetTimestamp() - computed : 0;
        foreach (IObserver observer in observers)
        {
            observer.AfterWindow(start, steps);
        }

        Visit();
        return stop;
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
        Window = WindowOf(network, exchangeEvery);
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
        engine.Prepare(Window);
        feeds = [.. network.Connections.Select(connection => connection.Delays.FeedInUse).OfType<DelayFeed>()];
        preparedRevision = network.Revision;
    }

    [MethodImpl(AggressiveInlining)]
    private long EndOfWindow(long start, long end)
    {
        end = Math.Min(end, start + Window);
        foreach (IObserver observer in observers)
        {
            end = Math.Min(end, observer.NextVisit(start));
        }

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
