namespace Auryn.Net;

/// <summary>
/// Functions on lanes, built from basic operations so that every machine and width gives the same bits.
/// </summary>
public static partial class LaneMath
{
    private const float Ln2High = 0.693359375f;
    private const float Ln2Low = -2.12194440e-4f;

    // Adding 1.5 * 2^23 rounds to a whole number and leaves it in the low bits.
    private const float Rounder = 12582912f;

    /// <summary><c>min(high, max(low, value))</c>. NaN stays NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Clamp<T>(T value, float low, float high)
        where T : struct, ILane<T> => T.Min(high, T.Max(low, value));

    /// <summary>
    /// <c>value + increment</c>, rounded up or down at random so that it is right on average. Use it for a slow
    /// variable: a plain sum loses every increment below 3e-8 of the value, and is biased well above that.
    /// </summary>
    /// <param name="value">The variable.</param>
    /// <param name="increment">What one step adds.</param>
    /// <param name="uniform">A draw between 0 and 1, such as <see cref="INeuronState{T}.Uniform"/>.</param>
    [MethodImpl(AggressiveInlining)]
    public static T AddFinely<T>(T value, T increment, T uniform)
        where T : struct, ILane<T>
    {
        const uint Exponent = 0x7F800000;
        T lastPlace = T.And(value, T.FromBits(Exponent)) * (1f / (1 << 23));
        return value + (increment + ((uniform - 0.5f) * lastPlace));
    }

    /// <summary>e to the power of x, to a relative error of 3e-7. Beyond ±87, x is taken as ±87.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : struct, ILane<T>
    {
        T r = SplitOffTwos(x, out T powerOfTwo);
        return (ExpMinusOneNearZero(r) + 1f) * powerOfTwo;
    }

    /// <summary>The natural logarithm of a positive x, to a relative error of 3e-7. Zero gives about -88.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Log<T>(T x)
        where T : struct, ILane<T>
    {
        // Splits x into 2^twos * m, with m between the square roots of 1/2 and 2.
        const uint RootOfHalf = 0x3F3504F3;
        T shifted = T.AddBits(x, T.FromBits(0x3F800000 - RootOfHalf));
        T twos = T.IntegerToFloat(T.ShiftRight(shifted, 23)) - 127f;
        T m = T.AddBits(T.And(shifted, T.FromBits(0x007FFFFF)), T.FromBits(RootOfHalf));
        T s = (m - 1f) / (m + 1f);
        T z = s * s;
        T series = (((((((z * (2f / 9)) + (2f / 7)) * z) + (2f / 5)) * z) + (2f / 3)) * z) + 2f;
        return (twos * Ln2High) + ((s * series) + (twos * Ln2Low));
    }

    /// <summary>x to a power. The powers 0 and 1 are exact; for any other, a negative x counts as 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Pow<T>(T x, float power)
        where T : struct, ILane<T>
    {
        if (power == 1f)
        {
            return x;
        }

        return power == 0f ? 1f : GeneralPow(x, power);
    }

    /// <summary>The small r for which <c>exp(x)</c> is <c>exp(r)</c> times a power of two.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T SplitOffTwos<T>(T x, out T powerOfTwo)
        where T : struct, ILane<T>
    {
        x = Clamp(x, -87f, 87f);
        T shifted = (x * 1.44269504f) + Rounder;
        T twos = shifted - Rounder;
        powerOfTwo = T.AddBits(T.ShiftLeft(shifted, 23), 1f);
        return x - (twos * Ln2High) - (twos * Ln2Low);
    }

    [MethodImpl(AggressiveInlining)]
    private static T ExpMinusOneNearZero<T>(T r)
        where T : struct, ILane<T>
    {
        T series = (((((((r * (1f / 5040)) + (1f / 720)) * r) + (1f / 120)) * r) + (1f / 24)) * r) + (1f / 6);
        return ((((series * r) + 0.5f) * r) + 1f) * r;
    }

    private static T GeneralPow<T>(T x, float power)
        where T : struct, ILane<T> => T.Select(x > 0f, Exp(Log(x) * power), 0f);
}
