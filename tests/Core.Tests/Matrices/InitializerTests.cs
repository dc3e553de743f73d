namespace SpikeNet.Tests.Matrices;

public sealed class InitializerTests : MatrixTest
{
    private static readonly Dictionary<
        string,
        (Initializer Draws, double Mean, double Sd, double Min, double Max)
    > Laws = new()
    {
        ["constant"] = (0.5, 0.5, 0, 0.5, 0.5),
        ["uniform"] = (Initializer.Uniform(-1, 3), 1, 4 / Math.Sqrt(12), -1, 3),
        ["normal"] = (Initializer.Normal(2, 0.5), 2, 0.5, -1, 5),

        // Half of a normal distribution; clamping in place of redrawing would halve the mean.
        ["clipped"] = (
            Initializer.NormalClipped(0, 1, 0, double.PositiveInfinity),
            Math.Sqrt(2 / Math.PI),
            Math.Sqrt(1 - (2 / Math.PI)),
            0,
            6
        ),
        ["log-normal"] = (
            Initializer.LogNormal(-1, 0.5),
            Math.Exp(-0.875),
            Math.Exp(-0.875) * Math.Sqrt(Math.Exp(0.25) - 1),
            0,
            8
        ),
        ["exponential"] = (Initializer.Exponential(4), 0.25, 0.25, 0, 5),
        ["gamma"] = (Initializer.Gamma(4, 0.5), 2, 1, 0, 15),
        ["gamma below 1"] = (Initializer.Gamma(0.5, 2), 1, Math.Sqrt(2), 0, 40),
    };

    public static TheoryData<string> LawNames => [.. Laws.Keys];

    [Theory]
    [MemberData(nameof(LawNames))]
    public void DrawsHaveTheirMomentsOnAnyRanks(string name)
    {
        (Initializer draws, double mean, double sd, double min, double max) = Laws[name];
        Statistics Draw(int ranks) =>
            Run(ranks, simulation =>
                Wire(simulation, 300, 300, new() { Connectivity = Connectivity.AllToAll, Weight = draws })
                    .GetStatistics()
            );

        Statistics weights = Draw(1);

        Assert.Equal(mean, weights.Mean, 4 * sd / 300);
        Assert.Equal(sd, weights.Deviation, 0.025 * sd);
        Assert.True(weights.Min >= min && weights.Max <= max);
        Assert.Equal(weights, Draw(3));
    }

    [Theory]
    [InlineData(1, 3.99, 4)]
    [InlineData(1, 4, 4.02)]
    [InlineData(1, double.NegativeInfinity, -50)]
    [InlineData(1, 0, 0)]
    [InlineData(0, 1, 2)]
    public void BoundsThatFewDrawsMeetAreRefused(double sd, double min, double max) =>
        AssertRefused("Widen the bounds", () => Initializer.NormalClipped(0, sd, min, max));

    [Fact]
    public void WrongParametersAreRefusedByName()
    {
        AssertRefused("'sd' must be 0 or more", () => Initializer.Normal(0, -1));
        AssertRefused("'lambda' must be greater than 0", () => Initializer.Exponential(0));
        AssertRefused("above the upper bound", () => Initializer.Uniform(2, 1));
        AssertRefused("too large for a 32-bit float", () =>
            Run(1, simulation => Built(simulation, new() { Weight = Initializer.LogNormal(100, 1) }))
        );
    }
}
