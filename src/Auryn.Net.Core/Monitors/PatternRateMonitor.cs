namespace Auryn.Net;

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
        PatternMember[][] listed = Network.ReadPatterns(patterns, group.Size);
        members = [.. listed.Select(pattern => pattern.Select(member => member.Id).Distinct().ToArray())];
        rates = new float[members.Length];
        spikes = new int[group.Size];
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
