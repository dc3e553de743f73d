namespace Auryn.Net;

/// <summary>
/// The spikes of a connection's targets during one epoch, with the postsynaptic traces that each saw. Entry j is
/// the newest spike of column j, and links to the earlier ones. Times count from 1 in the epoch; 0 is never.
/// </summary>
internal sealed unsafe class PostSpikeLog(int targets, int traces)
{
    public const int EpochSteps = 1 << 14;
    private const int SpikesPerTarget = 16;

    private readonly HostArray<Entry> entries = new(CapacityFor(targets));
    private readonly HostArray<float> traceValues = new((long)CapacityFor(targets) * traces);
    private readonly int targets = targets;
    private int used = targets;

    public Entry* Entries => entries.Pointer;

    /// <summary>Trace k of entry e is at <c>k * Capacity + e</c>.</summary>
    public float* Traces => traceValues.Pointer;

    public int Capacity { get; } = CapacityFor(targets);

    /// <summary>The time of the last spike of any target.</summary>
    public int Latest { get; private set; }

    public static double BytesFor(int targets, int traces) => (double)CapacityFor(targets) * (sizeof(Entry) + (traces * sizeof(float)));

    public bool HasRoomFor(int spikes) => spikes <= Capacity - used;

    [MethodImpl(AggressiveInlining)]
    public void Add(int column, int time, float* postTraces)
    {
        Entry last = Entries[column];
        Entries[used] = last;
        Entries[column] = new((ushort)time, last.Time, used);
        for (long trace = 0; trace < traces; trace++)
        {
            float* values = Traces + (trace * Capacity);
            (values[used], values[column]) = (values[column], postTraces[trace]);
        }

        (used, Latest) = (used + 1, time);
    }

    public void Clear()
    {
        entries.Write(0, targets).Clear();
        (used, Latest) = (targets, 0);
    }

    private static int CapacityFor(int targets) => (int)Math.Min((SpikesPerTarget + 1L) * targets, int.MaxValue);

    internal readonly record struct Entry(ushort Time, ushort EarlierTime, int Earlier);
}
