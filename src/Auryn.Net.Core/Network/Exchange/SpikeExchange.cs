namespace Auryn.Net;

/// <summary>
/// Brings the spikes of all groups for one window into their histories, in ascending ids: all of them by an
/// all-gather, or in a large and sparse job only those that a process has asked for.
/// </summary>
internal sealed class SpikeExchange(Network network, SpikeRecipients recipients)
{
    /// <summary>Routing takes three collectives in place of one, which a smaller job cannot earn back.</summary>
    private const int FewestProcessesToRoute = 16;

    /// <summary>The share of all neurons that a process may need on average. docs/performance.md measures it.</summary>
    private const double LargestShareToRoute = 0.5;

    // The tallies of a routed window are the wish to stop, its steps, and then the spikes by group and step.
    private const int TallyHeader = 2;

    private readonly WordBuffer arrived = new();
    private SpikeKeys keys = new([]);
    private SpikeRoutes? routes;
    private Parcels? addressed;
    private int[] tallies = [];
    private int plannedParts = -1;
    private SpikingGroup[] plannedListeners = [];
    private bool needsRepair;
    private int stepsUnderWay;
    private bool wantsToStop;

    public bool IsRouted => routes is not null;

    /// <summary>Whether a window's spikes can travel while the next is computed. The same on all ranks.</summary>
    public bool CanOverlap { get; private set; }

    public int LongestWindow => Ranks.Size == 1 ? int.MaxValue : keys.LongestWindow;

    private Communicator Ranks => network.Ranks;

    /// <summary>Collective: decides how the spikes travel, if any rank's needs have changed.</summary>
    /// <param name="listenedTo">The groups whose ids the monitors on this rank ask for.</param>
    public void Plan(SpikingGroup[] listenedTo)
    {
        if (Ranks.Size == 1)
        {
            return;
        }

        int parts = network.Groups.Count + network.Connections.Count;
        bool changed = parts != plannedParts || !listenedTo.SequenceEqual(plannedListeners);
        if (!AnyRank(changed))
        {
            return;
        }

        Repair();
        plannedParts = parts;
        plannedListeners = listenedTo;
        keys = new([.. network.Groups]);
        routes = FindRoutes(listenedTo);

        // A listener may look at the network or change it, and has always found it at the end of the window.
        CanOverlap = !AnyRank(listenedTo.Length > 0) && Ranks.SharesMemory && !IsRouted;
        network.Changed();
    }

    /// <summary>Collective: makes all that this rank keeps per source right for every source.</summary>
    public void Repair()
    {
        if (needsRepair)
        {
            SourceRepair.Run(network);
            needsRepair = false;
        }
    }

    public void Prepare(int window) => tallies = new int[IsRouted ? TallyHeader + (keys.Groups.Length * window) : 0];

    /// <summary>Starts the collective that <see cref="Receive"/> ends. No other may come between them.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Send(long start, int steps, bool stop)
    {
        wantsToStop = stop;
        stepsUnderWay = steps;
        if (Ranks.Size == 1)
        {
            return;
        }

        ReadOnlySpan<int> message = keys.Pack(heading: (2 * steps) + (stop ? 1 : 0), start, steps);
        if (routes is null)
        {
            Ranks.Post(Collective.Spikes, message);
            return;
        }

        addressed = routes.Address(message[1..], start, steps);
        Tally(start, steps);
    }

    /// <summary>Returns whether any rank wanted to stop.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Receive()
    {
        if (Ranks.Size == 1)
        {
            return wantsToStop;
        }

        return routes is null ? ReceiveAll() : ReceiveRouted();
    }

    private static SpikeNetException OutOfStep() =>
        new("The ranks are out of step: they have taken different numbers of steps. Give all the same monitors.");

    private bool AnyRank(bool holds) => Ranks.Sum(Collective.Build, [holds ? 1 : 0])[0] > 0;

    private SpikeRoutes? FindRoutes(SpikingGroup[] listenedTo)
    {
        bool isSmall = recipients == SpikeRecipients.Auto && Ranks.Processes < FewestProcessesToRoute;
        if (recipients == SpikeRecipients.All || isSmall || Ranks.IsDryRun)
        {
            return null;
        }

        ILookup<SpikingGroup, SparseConnection> outputs = network.Connections.ToLookup(output => output.Source);
        SpikeDemand[] demands =
        [
            .. network.Groups.Select(group => new SpikeDemand(group, outputs[group], listenedTo.Contains(group))),
        ];
        double share = ShareNeeded(demands);
        if (recipients == SpikeRecipients.Auto && share > LargestShareToRoute)
        {
            return null;
        }

        network.Log.Note($"Spikes go only to the processes that need them; one needs {share:P0} of the neurons.");
        return new(Ranks, demands);
    }

    /// <summary>
    /// Collective: the mean share of the neurons that a process needs, if its threads need different ones. Groups that
    /// no rank needs are left out, since they may well be silent.
    /// </summary>
    private double ShareNeeded(SpikeDemand[] demands)
    {
        int[] takers = [.. Ranks.Sum(Collective.Build, [.. demands.Select(demand => Math.Sign(demand.Count))])];
        long sources = demands.Where((_, group) => takers[group] > 0).Sum(demand => (long)demand.Group.Size);
        long own = demands.Sum(demand => Math.Min(demand.Group.Size, (long)demand.Count * Ranks.Threads));
        return Ranks.Gather(Collective.Build, [own]).Average(rank => (double)rank[0]) / Math.Max(sources, 1);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Tally(long start, int steps)
    {
        Array.Clear(tallies);
        tallies[0] = wantsToStop ? 1 : 0;
        tallies[1] = steps;
        int next = TallyHeader;
        foreach (SpikingGroup group in keys.Groups)
        {
            for (long step = start; step < start + steps; step++)
            {
                tallies[next++] = group.Fired[step].Length;
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private bool ReceiveAll()
    {
        Communicator.Messages all = Ranks.Collect();
        int ranks = Ranks.Size;
        long length = 0;
        for (int rank = 0; rank < ranks; rank++)
        {
            length += all.LengthOf(rank);
        }

        Span<int> words = arrived.Take(length);
        int count = 0;
        bool stop = false;
        for (int rank = 0; rank < ranks; rank++)
        {
            // The imagined ranks of a dry run send nothing.
            if (all[rank] is [int heading, .. var spikes])
            {
                stop |= heading / 2 == stepsUnderWay ? heading % 2 == 1 : throw OutOfStep();
                spikes.CopyTo(words[count..]);
                count += spikes.Length;
            }
        }

        keys.Unpack(words[..count], stepsUnderWay, counts: []);
        return stop;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool ReceiveRouted()
    {
        ReadOnlySpan<int> spikes = Ranks.Route(addressed!, tallies, out ReadOnlySpan<int> sums);
        if (sums[1] != stepsUnderWay * Ranks.Size)
        {
            throw OutOfStep();
        }

        needsRepair = true;
        Span<int> words = arrived.Take(spikes.Length);
        spikes.CopyTo(words);
        keys.Unpack(words, stepsUnderWay, sums[TallyHeader..]);
        return sums[0] > 0;
    }
}
