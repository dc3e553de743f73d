namespace SpikeNet.Tests.Equations;

/// <summary>Holds each function to the error that the manual states, against the C library in double precision.</summary>
public sealed class LaneFunctionTests
{
    [Theory]
    [InlineData(4)]
    [InlineData(10_000)]
    public void SineAndCosineHaveTheirAbsoluteError(float reach)
    {
        foreach (float x in Sweep(reach))
        {
            AssertWithin(Math.Sin(x), LaneMath.Sin<ScalarLane>(x), 3e-7);
            AssertWithin(Math.Cos(x), LaneMath.Cos<ScalarLane>(x), 3e-7);
        }
    }

    [Theory]
    [InlineData(1e-30f)]
    [InlineData(1e-5f)]
    [InlineData(1)]
    [InlineData(87)]
    public void TanhAndExprelHaveTheirRelativeError(float reach)
    {
        foreach (float x in Sweep(reach))
        {
            double exprel = Math.Abs(x) < 1e-5 ? 1 + (x / 2.0) : (Math.Exp(x) - 1) / x;
            AssertWithin(exprel, LaneMath.Exprel<ScalarLane>(x), 5e-7 * exprel);
            AssertWithin(Math.Tanh(x), LaneMath.Tanh<ScalarLane>(x), 5e-7 * Math.Abs(Math.Tanh(x)));
        }
    }

    [Theory]
    [InlineData(3)]
    [InlineData(3e7f)]
    public void FloorAndAbsAreExact(float reach)
    {
        foreach (float x in Sweep(reach))
        {
            AssertWithin(Math.Floor(x), LaneMath.Floor<ScalarLane>(x), 0);
            AssertWithin(Math.Abs(x), LaneMath.Abs<ScalarLane>(x), 0);
        }
    }

    [Theory]
    [InlineData(0.3f)]
    [InlineData(-2.5f)]
    [InlineData(7)]
    public void APowerHasItsRelativeError(float power)
    {
        foreach (float x in Sweep(100).Where(x => x > 0 || (x < 0 && float.IsInteger(power))))
        {
            double exact = Math.Pow(x, power);
            double bound = 4e-7 * (1 + Math.Abs(Math.Log(Math.Abs(exact))));
            AssertWithin(exact, LaneMath.PowOfAny<ScalarLane>(x, power), bound * Math.Abs(exact));
        }
    }

    [Fact]
    public void WhatHasNoValueIsNotFinite()
    {
        Assert.Equal(float.NaN, LaneMath.LogOfAny<ScalarLane>(-1f).Value);
        Assert.Equal(float.NegativeInfinity, LaneMath.LogOfAny<ScalarLane>(0f).Value);
        Assert.Equal(float.NaN, LaneMath.PowOfAny<ScalarLane>(-2f, 0.5f).Value);
        Assert.Equal(float.NaN, LaneMath.PowOfAny<ScalarLane>(float.NaN, 1.5f).Value);
        Assert.Equal(float.PositiveInfinity, LaneMath.PowOfAny<ScalarLane>(0f, -1.5f).Value);
    }

    private static IEnumerable<float> Sweep(float reach) =>
        Enumerable.Range(-100_000, 200_001).Select(at => (float)(reach * (at / 100_000.0)));

    private static void AssertWithin(double expected, ScalarLane actual, double error)
    {
        if (!(Math.Abs(actual.Value - expected) <= error))
        {
            Assert.Fail($"{actual.Value:G9} is not within {error:G3} of {expected:G12}.");
        }
    }
}
