using OxyPlot;

namespace SpikeNet.Cli.Report;

/// <summary>
/// Thins a series of any length to the lowest and highest point of each stretch, so that no peak is lost.
/// </summary>
internal sealed class Envelope(int mostStretches)
{
    private List<Stretch> stretches = [];
    private long pointsPerStretch = 1;
    private long count;
    private bool hasThinnedParts;

    public bool IsThinned => pointsPerStretch > 2 || hasThinnedParts;

    private int MostStretches => mostStretches;

    public DataPoint[] Points => [.. stretches.SelectMany(stretch => stretch.InOrder())];

    /// <summary>One series from parts that cover different times.</summary>
    public static Envelope Merge(Envelope[] parts)
    {
        var whole = new Envelope(parts[0].MostStretches) { hasThinnedParts = parts.Any(part => part.IsThinned) };
        foreach (DataPoint point in parts.SelectMany(part => part.Points).OrderBy(point => point.X))
        {
            whole.Add(point.X, point.Y);
        }

        return whole;
    }

    public void Add(double time, double value)
    {
        var point = new Point(count, time, value);
        if (count == mostStretches * pointsPerStretch)
        {
            stretches = [.. stretches.Chunk(2).Select(pair => pair[0].Join(pair[^1]))];
            pointsPerStretch *= 2;
        }

        if (count % pointsPerStretch == 0)
        {
            stretches.Add(new(point, point));
        }
        else
        {
            stretches[^1] = stretches[^1].Join(new(point, point));
        }

        count++;
    }

    private readonly record struct Point(long Place, double Time, double Value);

    private readonly record struct Stretch(Point Low, Point High)
    {
        public IEnumerable<DataPoint> InOrder()
        {
            IEnumerable<Point> ends = new[] { Low, High }.Distinct().OrderBy(point => point.Place);
            return ends.Select(point => new DataPoint(point.Time, point.Value));
        }

        // The ties keep both ends of a flat stretch.
        public Stretch Join(Stretch later) =>
            new(later.Low.Value < Low.Value ? later.Low : Low, later.High.Value >= High.Value ? later.High : High);
    }
}
