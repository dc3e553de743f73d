namespace Auryn.Net;

/// <summary>The mean rate of some neurons over some steps, in Hz.</summary>
internal static class Rate
{
    public static float Of(long spikes, int neurons, long steps, double dt) =>
        neurons == 0 ? 0 : (float)(spikes / (neurons * (steps * dt)));
}

/// <summary>
/// Records the mean rate of a whole group, as <c>time rate</c> at the end of each interval. Rank 0 writes it.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The length of a bin, in seconds.</param>
public sealed class PopulationRateMonitor(SpikingGroup source, string file, double interval = 0.1)
    : NetworkMonitor(source, interval)
{
    private readonly SpikingGroup group = source;
    private long spikes,
        steps;

    /// <inheritdoc/>
    protected override void Start() => Record(new("rate", file, false, group.Name), Network.Ranks.Rank == 0);

    /// <inheritdoc/>
    protected override void OnSpikes(double time, ReadOnlySpan<int> ids) =>
        (spikes, steps) = (spikes + ids.Length, steps + 1);

    /// <inheritdoc/>
    protected override void Sample(double time)
    {
        if (steps > 0)
        {
            Recordings[0].Write(time, Rate.Of(spikes, group.Size, steps, Dt));
        }

        (spikes, steps) = (0, 0);
    }
}

/// <summary>
/// Records the mean rate of each pattern's members, as <c>time rate rate ...</c> at the end of each interval. Rank 0
/// writes it.
/// </summary>
/// <param name="source">The group.</param>
/// <param name="patterns">The path of a pat file.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The length of a bin, in seconds.</param>
public sealed class PatternRateMonitor(SpikingGroup source, string patterns, string file, double interval = 0.1)
    : NetworkMonitor(source, interval)
{
    private readonly SpikingGroup group = source;

    [NonSerialized]
    private int[][] members = [];

    [NonSerialized]
    private float[] rates = [];
    private int[] spikes = [];
    private long steps;

    /// <inheritdoc/>
    protected override void Start()
    {
        members =
        [
            .. PatFile
                .Read(patterns, group.Size, Network.Log)
                .Select(pattern => pattern.Select(member => member.Id).Distinct().ToArray()),
        ];
        (rates, spikes) = (new float[members.Length], new int[group.Size]);
        Record(new("pattern_rates", file, false, group.Name), Network.Ranks.Rank == 0);
    }

    /// <inheritdoc/>
    protected override void OnSpikes(double time, ReadOnlySpan<int> ids)
    {
        steps++;
        foreach (int id in ids)
        {
            spikes[id]++;
        }
    }

    /// <inheritdoc/>
    protected override void Sample(double time)
    {
        if (steps == 0)
        {
            return;
        }

        for (int pattern = 0; pattern < members.Length; pattern++)
        {
            long sum = 0;
            foreach (int id in members[pattern])
            {
                sum += spikes[id];
            }

            rates[pattern] = Rate.Of(sum, members[pattern].Length, steps, Dt);
        }

        Recordings[0].Write(time, rates);
        Array.Clear(spikes);
        steps = 0;
    }
}
