using Auryn.Net;
using OxyPlot;
using OxyPlot.Series;

namespace SpikeNet.Tools;

/// <summary>The distribution of values that are streamed twice: for their range, and then into bins.</summary>
internal sealed class Histogram
{
    private readonly double start;
    private readonly double width;
    private readonly long[] counts;

    /// <summary>
    /// Values that are multiples of a <paramref name="grain"/> get bins of whole grains, since others would show a
    /// false comb.
    /// </summary>
    public Histogram(Action<Action<float>> scan, double grain = 0)
    {
        var tally = new Tally();
        scan(value => tally.Add(value, 1));
        Values = tally.ToStatistics();
        double least = Values.Min;
        double range = Values.Max - least;
        // An odd number, so that a single value gets the middle bin.
        int bins = (int)Math.Clamp(2 * Math.Sqrt(Values.Count), 15, 49) | 1;
        if (range == 0)
        {
            width = (least == 0 ? 2 : Math.Abs(least)) / bins;
            start = least - (width * bins / 2);
        }
        else if (grain > 0)
        {
            width = grain * Math.Ceiling((Math.Round(range / grain) + 1) / bins);
            start = least - (grain / 2);
            bins = (int)Math.Ceiling((range + (grain / 2)) / width);
        }
        else
        {
            start = least;
            width = range / bins;
        }

        counts = new long[bins];
        scan(value => counts[Math.Clamp((int)((value - start) / width), 0, bins - 1)]++);
    }

    public Statistics Values { get; }

    public static Histogram OfWeights(Action<Action<ReadOnlySpan<MatrixEntry>>> scan) =>
        new(add =>
            scan(entries =>
            {
                foreach (MatrixEntry entry in entries)
                {
                    add(entry.Value);
                }
            })
        );

    public PlotModel ToPlot(string quantity, string counted)
    {
        var bars = new RectangleBarSeries
        {
            FillColor = Chart.Colours[0],
            StrokeColor = OxyColors.White,
            StrokeThickness = 0.5,
        };
        foreach ((int bin, long count) in counts.Index().Where(bin => bin.Item > 0))
        {
            bars.Items.Add(new RectangleBarItem(start + (bin * width), 0, start + ((bin + 1) * width), count));
        }

        return Chart.Of(
            [bars],
            Chart.Across(quantity, start, start + (counts.Length * width)),
            Chart.Up(counted, 0, 1.05 * Math.Max(1, counts.Max())).Whole()
        );
    }
}
