namespace Auryn.Net.Gpu;

/// <summary>Describes the traces, and lists what <see cref="SourceKernel"/> advances before the step loop.</summary>
internal sealed class TraceTables(TableWriter tables, SpikeUpload arrivals, int steps)
{
    private readonly List<SourceEntry> sources = [];
    private readonly List<StageKind> kinds = [];
    private readonly Dictionary<Trace, TraceEntry> traces = [];

    /// <summary>The events that read a source's values as they are in the middle of a step.</summary>
    public static RuleEvent[] AtSynapses => [RuleEvent.Arrival, RuleEvent.Transmit, RuleEvent.PostSpike];

    /// <summary>The most sources of any entry.</summary>
    public int MostSources { get; private set; }

    public long SnapshotLength { get; private set; }

    /// <summary>The <see cref="ISourceStage"/>s of the rules.</summary>
    public IReadOnlyList<StageKind> Kinds => kinds;

    /// <summary>Describes a trace of the connections onto a group.</summary>
    public void Add(NeuronGroup group, Trace trace)
    {
        bool isShown = trace.IsPresynaptic && (trace.CountsSpikes || IsRead(group, trace, AtSynapses));
        traces[trace] = new()
        {
            Values = DeviceMemory.AddressOf(trace.Values),
            Snapshots = isShown ? TakeSnapshots(trace) : Window.None,
            EndSnapshots = IsRead(group, trace, RuleEvent.OnInterval) ? TakeSnapshots(trace) : Window.None,
            CountsSpikes = trace.CountsSpikes ? 1 : 0,
            Count = trace.Count,
            Period = trace.Period,
            Scales = tables.Add<float>(trace.Scales).First,
            Jumps = tables.Add<float>(trace.Jumps).First,
            PeriodDecay = trace.PeriodDecay,
            Correction = trace.Correction,
        };
        if (trace.IsPresynaptic && trace.CountsSpikes)
        {
            Add(
                new SourceEntry
                {
                    Kind = SpikeCount.Kind,
                    Entry = List(trace),
                    Count = trace.Count,
                    Feed = arrivals.FeedOf(trace.Spikes.Log, trace.Spikes.Delay),
                }
            );
        }
    }

    /// <summary>Has the kernel run a rule's methods for the sources of a connection.</summary>
    public void Add(StageKind kind, SourceEntry source)
    {
        if (!kinds.Exists(known => known.Type == kind.Type))
        {
            kinds.Add(kind);
        }

        Add(source with { Kind = kinds.FindIndex(known => known.Type == kind.Type) });
    }

    /// <summary>Writes the entries of some traces side by side, and returns the index of the first.</summary>
    public int List(params Trace[] some) => tables.Add<TraceEntry>([.. some.Select(trace => traces[trace])]).First;

    public Extent Write() => tables.Add<SourceEntry>([.. sources]);

    /// <summary>Whether a rule onto the group reads a presynaptic trace in one of these events.</summary>
    private static bool IsRead(NeuronGroup group, Trace trace, params RuleEvent[] moments)
    {
        IEnumerable<Plasticity> rules = group.Inputs.Select(input => input.Plasticity).OfType<Plasticity>();
        return rules.Any(rule => rule.PreReadBy(moments).Contains(trace));
    }

    private void Add(SourceEntry source)
    {
        sources.Add(source);
        MostSources = Math.Max(MostSources, source.Count);
    }

    private long TakeSnapshots(Trace trace)
    {
        long first = SnapshotLength;
        SnapshotLength += (long)steps * trace.Count;
        return first;
    }
}
