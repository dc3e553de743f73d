namespace SpikeNet.Tests.Models;

public sealed class LaneMathTests
{
    [Fact]
    public void ExpIsAsExactAsItSays() => AssertRelativeError(3e-7, Draws(-87, 87), LaneMath.Exp, Math.Exp);

    [Fact]
    public void LogIsAsExactAsItSays() =>
        AssertRelativeError(3e-7, Draws(-87, 87).Select(MathF.Exp).Concat(Draws(0.5, 2)), LaneMath.Log, Math.Log);

    [Theory]
    [InlineData(0f, 0)]
    [InlineData(1f, 0)]
    [InlineData(0.4f, 1e-6)]
    [InlineData(2.5f, 3e-6)]
    public void PowMatchesThePower(float power, double error) =>
        AssertRelativeError(error, Draws(0.01, 10), x => LaneMath.Pow(x, power), x => Math.Pow(x, power));

    [Fact]
    public void TheEdgesAreAsDocumented()
    {
        Assert.Equal([0, 0], new[] { 0f, -1f }.Select(x => Evaluate(value => LaneMath.Pow(value, 0.5f), x)));
        Assert.Equal(Evaluate(LaneMath.Exp, 87), Evaluate(LaneMath.Exp, 1e9f));
        Assert.InRange(Evaluate(LaneMath.Log, 0), -89, -87);
        Assert.Equal(
            [1, 1.5f, 2, float.NaN],
            new[] { 0, 1.5f, 3, float.NaN }.Select(x => Evaluate(value => LaneMath.Clamp(value, 1, 2), x))
        );
    }

    private static IEnumerable<float> Draws(double min, double max)
    {
        var random = new Random(1);
        return Enumerable.Range(0, 50_000).Select(_ => (float)(min + ((max - min) * random.NextDouble())));
    }

    private static float Evaluate(Func<ScalarLane, ScalarLane> function, float x) => function(x).Value;

    private static void AssertRelativeError(
        double bound,
        IEnumerable<float> arguments,
        Func<ScalarLane, ScalarLane> function,
        Func<double, double> exact
    ) => Assert.InRange(arguments.Max(x => Math.Abs((Evaluate(function, x) / exact(x)) - 1)), 0, bound);
}
