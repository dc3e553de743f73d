namespace Auryn.Net;

/// <summary>What all kinds of group can be told.</summary>
public sealed record GroupOptions
{
    /// <summary>The axonal delay in seconds, at least one step. The default is 8 steps.</summary>
    public double? Delay { get; init; }

    /// <summary>Which rank owns which neuron.</summary>
    public Placement Placement { get; init; } = Placement.RoundRobin;
}

/// <summary>Neurons that emit spikes, divided over the ranks.</summary>
public abstract class SpikingGroup : NetworkPart
{
    internal const int LongestDelay = 1 << 24;
    private const int DefaultDelay = 8;

    private protected SpikingGroup(Network network, string name, int size, GroupOptions options)
        : base(network, "group", name, network.GroupIndex)
    {
        Size = (int)Check.Positive(size);
        long steps = options.Delay is double delay ? network.AtLeastOneStep(delay) : DefaultDelay;
        Check.That(steps <= LongestDelay, "A delay is limited to 2^24 steps.");
        DelaySteps = (int)steps;
        Placement = options.Placement;
        (Own, Turn) = network.Place(Placement, size);
        History = network.Ranks.Size == 1 ? Fired : new();
        Fired.Restart(network.Clock);
        History.Restart(network.Clock);
    }

    /// <summary>The number of neurons on all ranks.</summary>
    public int Size { get; }

    /// <summary>The number of spikes on all ranks, since this process started or resumed the simulation.</summary>
    public long SpikeCount => History.Total;

    internal int DelaySteps { get; }

    internal Placement Placement { get; }

    internal Partition Own { get; }

    internal long Turn { get; }

    /// <summary>This rank's spikes in the current window, as local indices.</summary>
    internal SpikeLog Fired { get; } = new();

    /// <summary>
    /// All ranks' spikes as global ids, up to the last exchange. On one rank it is <see cref="Fired"/>.
    /// </summary>
    internal SpikeLog History { get; }

    /// <summary>How many past steps are still in flight to some connection.</summary>
    internal int StepsInFlight { get; private set; }

    internal abstract string ModelName { get; }

    internal override string Structure => $"{Size} {ModelName} neurons with a delay of {DelaySteps} steps";

    /// <summary>Whether this rank computes a neuron and holds the synapses onto it.</summary>
    public bool Owns(int neuron) => Own.Local(Check.Index(neuron, Size)) >= 0;

    /// <summary>The rank that owns a neuron.</summary>
    internal int OwnerOf(int neuron) => Placement.OwnerOf(neuron, Size, Network.Ranks.Size, Turn);

    /// <summary>Allocates and reads what the group needs to run.</summary>
    internal abstract void Build();

    /// <summary>Goes on at the network's clock, after steps with these spikes.</summary>
    internal void RestoreSpikes(int[][] inFlight)
    {
        Fired.Restart(Network.Clock);
        History.Restart(Network.Clock - inFlight.Length);
        StepsInFlight = inFlight.Length;
        History.Keep(Math.Max(1, StepsInFlight), 0);
        Array.ForEach(inFlight, spikes => History.Append(spikes));
        History.Total = 0;
    }

    /// <summary>
    /// A connection that comes later sees only the spikes that were still in flight, whatever the window.
    /// </summary>
    internal void KeepSpikes(int longestDelay, int window)
    {
        longestDelay = Math.Max(longestDelay, DelaySteps);
        History.Keep(longestDelay + window, StepsInFlight);
        if (Fired != History)
        {
            Fired.Keep(window, 0);
        }

        StepsInFlight = longestDelay;
    }
}
