using CsCheck;

namespace SpikeNet.Tests;

public sealed class RoundedNormalTests
{
    private const double Dt = 1e-4;

    /// <summary>The chances are those of SciPy's <c>truncnorm.cdf</c>, half a step later.</summary>
    [Theory]
    [InlineData(1.5e-3, 0.75e-3, 1, 0.0095794)]
    [InlineData(1.5e-3, 0.75e-3, 8, 0.1710063)]
    [InlineData(1.5e-3, 0.75e-3, 15, 0.5136364)]
    [InlineData(1.5e-3, 0.75e-3, 40, 0.9996539)]
    [InlineData(0.21e-3, 0.01e-3, 2, 0.9999683)]
    public void ADelayIsAtMostSoLongWithTheChanceOfAClippedNormal(double mean, double sd, int steps, double chance)
    {
        RoundedNormal table = RoundedNormal.Of(Initializer.NormalClipped(mean, sd, 0.0501e-3, 10e-3), Dt, 1000)!;
        Assert.Equal(steps, table.StepsOf((ulong)Math.ScaleB(chance - 2e-7, 64)));
        Assert.Equal(steps + 1, table.StepsOf((ulong)Math.ScaleB(chance + 2e-7, 64)));
    }

    [Fact]
    public void TheTableGivesWhatRoundingTheInitialisersDrawsDoes() =>
        Gen.Select(Gen.Double[1, 50], Gen.Double[0.01, 30], Gen.Double[0.01, 1], Gen.Double[0.1, 80])
            .Sample(
                (mean, sd, lowShare, above) =>
                {
                    double min = 0.501 + (lowShare * (mean - 0.501));
                    var delay = Initializer.NormalClipped(mean * Dt, sd * Dt, min * Dt, (mean + above) * Dt);
                    int[] posts = [.. Enumerable.Range(0, 4000).Select(at => at / 100)];
                    int[] drawn = new int[posts.Length];
                    RoundedNormal.Of(delay, Dt, 1000)!.DrawRow(1, 0, posts, drawn);
                    float[] seconds = new float[posts.Length];
                    delay.DrawRow(1000, 0, posts, seconds);
                    int[] rounded = new int[posts.Length];
                    new DelayRounding(Dt).ToSteps(0, posts, seconds, rounded);

                    // Kolmogorov-Smirnov: two samples of 4,000 differ by 240 less than once in a million.
                    int Excess(int limit) => drawn.Count(one => one <= limit) - rounded.Count(one => one <= limit);
                    Assert.All(drawn.Union(rounded), limit => Assert.InRange(Excess(limit), -240, 240));
                    Assert.InRange(drawn.Min(), Math.Round(min), Math.Round(mean + above));
                    Assert.InRange(drawn.Max(), Math.Round(min), Math.Round(mean + above));
                },
                seed: "0000000000001",
                iter: 20,
                threads: 1
            );

    [Fact]
    public void ADelayThatMayBeTooShortHasNoTableSoThatItIsReported() =>
        Assert.Null(RoundedNormal.Of(Initializer.Normal(1e-3, 0.5e-3), Dt, 1000));
}
