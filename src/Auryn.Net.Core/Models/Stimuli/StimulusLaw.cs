namespace Auryn.Net;

/// <summary>Floats in whichever memory an engine keeps them.</summary>
internal interface IFloatTable
{
    float this[int index] { get; }
}

/// <summary>
/// The amount that a stimulus adds, for every engine. A Poisson count is found by inversion: one uniform draw
/// is compared with a table of the chances to exceed each count.
/// </summary>
internal readonly struct StimulusLaw
{
    private const double LargestMean = 1e6;

    // All lanes pass the likely entries without a branch, and the rest only while one of them still counts.
    private const float Likely = 0.002f;

    private readonly float offset;
    private readonly float scale;
    private readonly int likelyEntries;
    private readonly int entries;

    private StimulusLaw(float offset, float scale, int likelyEntries, int entries)
    {
        this.offset = offset;
        this.scale = scale;
        this.likelyEntries = likelyEntries;
        this.entries = entries;
    }

    public static StimulusLaw Noise(float mean, float sigma, float? k, out float[] table)
    {
        Check.That(
            k is not null,
            "The target's model takes no currents: it does not set CurrentToVoltage. Use a Poisson stimulus."
        );
        table = [];
        return new(mean * k!.Value, sigma * MathF.Sqrt(2 * k.Value), 0, 0);
    }

    public static StimulusLaw Poisson(double mean, float weight, out float[] table)
    {
        Check.That(mean <= LargestMean, "rate*dt is limited to one million. Use a Noise stimulus.");
        int mode = (int)mean;
        int reach = 25 + (int)(8 * Math.Sqrt(mean));
        int first = Math.Max(0, mode - reach);
        double[] chances = new double[mode + reach - first + 1];
        chances[mode - first] = 1;
        for (int count = mode; count > first; count--)
        {
            chances[count - 1 - first] = chances[count - first] * count / mean;
        }

        for (int count = mode + 1; count <= mode + reach; count++)
        {
            chances[count - first] = chances[count - 1 - first] * mean / count;
        }

        double total = chances.Sum();
        double above = 0;
        float[] exceeds = new float[chances.Length];
        for (int at = chances.Length - 1; at >= 0; at--)
        {
            exceeds[at] = (float)(above / total);
            above += chances[at];
        }

        // Entries that every draw passes go into the offset, and a final 0 ends the search.
        table = [.. exceeds.Where(chance => chance is < 1 and > 1e-10f), 0];
        int certain = first + exceeds.Count(chance => chance >= 1);
        int likely = table.Count(chance => chance > Likely);
        return new(certain, weight, likely, table.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public T Amount<T, TTable>(T ids, StepNoise noise, TTable table)
        where T : struct, ILane<T>
        where TTable : struct, IFloatTable
    {
        if (entries == 0)
        {
            return scale == 0f ? offset : (noise.Normal(ids, 0) * scale) + offset;
        }

        T draw = noise.Uniform(ids, 0);
        T count = 0f;
        int at = 0;
        for (; at < likelyEntries; at++)
        {
            count = T.CountUp(count, draw < table[at]);
        }

        for (; T.Any(draw < table[at]); at++)
        {
            count = T.CountUp(count, draw < table[at]);
        }

        return (T.IntegerToFloat(count) + offset) * scale;
    }
}
