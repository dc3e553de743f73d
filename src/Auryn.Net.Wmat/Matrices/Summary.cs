namespace SpikeNet.Wmat;

/// <summary>Running statistics. The standard deviation is that of the population, as in numpy.</summary>
internal sealed class Summary
{
    private double origin;
    private double offsets;
    private double squaredOffsets;

    public long Count { get; private set; }

    public double Sum { get; private set; }

    public double Min { get; private set; } = double.PositiveInfinity;

    public double Max { get; private set; } = double.NegativeInfinity;

    public double Mean => Sum / Count;

    public double Sd => Math.Sqrt(Math.Max(0, (squaredOffsets - (offsets * offsets / Count)) / Count));

    public void Add(double value, long times = 1)
    {
        if (times == 0)
        {
            return;
        }

        // Measuring from the first value keeps a small spread from drowning in a large mean.
        origin = Count == 0 ? value : origin;
        double offset = value - origin;
        Count += times;
        Sum += times * value;
        offsets += times * offset;
        squaredOffsets += times * offset * offset;
        Min = Math.Min(Min, value);
        Max = Math.Max(Max, value);
    }
}
