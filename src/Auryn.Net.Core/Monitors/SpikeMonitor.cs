namespace Auryn.Net;

/// <summary>
/// Records a group's spikes. Each rank writes those of its own neurons: <c>e.ras</c> becomes <c>e.0.ras</c> and so on.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="file">The name; binary if it ends in <c>.spk</c>, otherwise text.</param>
/// <param name="first">How many neurons to record, from id 0. The default is all.</param>
public sealed class SpikeMonitor(SpikingGroup source, string file, int? first = null) : NetworkMonitor
{
    [NonSerialized]
    private int[] ids = [];

    [MethodImpl(AggressiveOptimization)]
    internal override void AfterWindow(long start, int steps)
    {
        RecordWriter writer = Recordings[0].Writer!;
        Partition own = source.Own;
        int limit = first ?? int.MaxValue;
        for (long step = start; step < start + steps; step++)
        {
            ReadOnlySpan<int> fired = source.Fired[step];
            if (fired.Length > ids.Length)
            {
                ids = new int[2 * fired.Length];
            }

            int count = 0;
            for (; count < fired.Length; count++)
            {
                int id = own.Global(fired[count]);
                if (id >= limit)
                {
                    break;
                }

                ids[count] = id;
            }

            writer.WriteSpikes(step, ids.AsSpan(0, count));
        }
    }

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(source);
        int neurons = Math.Min(source.Size, (int)Check.NotNegative(first ?? source.Size, nameof(first)));
        Record(new("spikes", file, true, source.Name) { Neurons = neurons }, isWrittenHere: true);
        ids = new int[Math.Min(source.Own.Count, 1 << 16)];
    }
}
