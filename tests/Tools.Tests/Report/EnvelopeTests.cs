using OxyPlot;
using SpikeNet.Cli.Report;

namespace SpikeNet.Tests.Report;

public sealed class EnvelopeTests
{
    [Fact]
    public void KeepsSinglePeaksInOrderWithinItsBound()
    {
        var envelope = new Envelope(mostStretches: 25);
        for (int time = 0; time < 100_000; time++)
        {
            envelope.Add(
                time,
                time switch
                {
                    777 => 5,
                    54_321 => -3,
                    _ => 0,
                }
            );
        }

        DataPoint[] points = envelope.Points;
        Assert.InRange(points.Length, 25, 50);
        Assert.Equal([new(777, 5), new(54_321, -3)], points.Where(point => point.Y != 0));
        Assert.Equal(points.OrderBy(point => point.X), points);
        Assert.Equal((0, 99_999), (points[0].X, points[^1].X));
    }
}
