namespace Auryn.Net.Gpu;

/// <summary>Describes the traces, and lists what <see cref="SourceKernel"/> advances before the step loop.</summary>
internal sealed class TraceTables(TableWriter tables, SpikeUpload arrivals, int steps)
{
    private readonly List<SourceEntry> sources = [];
    private readonly Dictionary<Trace, TraceEntry> traces = [];

    /// <summary>The length of the longest presynaptic trace.</summary>
    public int MostSources { get; private set; }

    public long SnapshotLength { get; private set; }

    public void Add(Trace trace)
    {
        traces[trace] = new()
        {
            Values = DeviceMemory.AddressOf(trace.Values),
            Snapshots = SnapshotLength,
            Count = trace.Count,
            Period = trace.Period,
            Scales = tables.Add<float>(trace.Scales).First,
            Jumps = tables.Add<float>(trace.Jumps).First,
            PeriodDecay = trace.PeriodDecay,
            Correction = trace.Correction,
        };
        MostSources = Math.Max(MostSources, trace.IsPresynaptic ? trace.Count : 0);
        if (trace.IsPresynaptic && trace.CountsSpikes)
        {
            SnapshotLength += (long)steps * trace.Count;
            Add(new SourceEntry { Traces = List(trace), Feed = arrivals.FeedOf(trace.Spikes.Log, trace.Spikes.Delay) });
        }
    }

    public void Add(SourceEntry source) => sources.Add(source);

    /// <summary>Writes the entries of some traces side by side, and returns the index of the first.</summary>
    public int List(params Trace[] some) => tables.Add<TraceEntry>([.. some.Select(trace => traces[trace])]).First;

    public Extent Write() => tables.Add<SourceEntry>([.. sources]);
}
