namespace Auryn.Net;

// The further functions that equations have, so that a model in C# can use them too.
public static partial class LaneMath
{
    /// <summary>The smallest normal float. Some devices take anything less for 0.</summary>
    internal const float Tiny = 1.17549435e-38f;

    private const float WholeFrom = 8388608f;
    private const uint SignBit = 0x80000000;

    /// <summary>The absolute value.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Abs<T>(T x)
        where T : struct, ILane<T> => T.And(x, T.FromBits(~SignBit));

    /// <summary>The largest whole number that is not above x. It is exact.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Floor<T>(T x)
        where T : struct, ILane<T>
    {
        T size = Abs(x);
        T nearest = T.Or(size + WholeFrom - WholeFrom, T.And(x, T.FromBits(SignBit)));
        return T.Select(size < WholeFrom, T.Select(nearest > x, nearest - 1f, nearest), x);
    }

    /// <summary>The sine, to an absolute error of 3e-7 up to ±10,000.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Sin<T>(T x)
        where T : struct, ILane<T>
    {
        T shifted = (x * (1 / MathF.PI)) + Rounder;
        return SinBeyond(x, shifted - Rounder, shifted);
    }

    /// <summary>The cosine, to an absolute error of 3e-7 up to ±10,000.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Cos<T>(T x)
        where T : struct, ILane<T>
    {
        T shifted = (x * (1 / MathF.PI)) + 0.5f + Rounder;
        return SinBeyond(x, shifted - Rounder - 0.5f, shifted);
    }

    /// <summary>The hyperbolic tangent, to a relative error of 5e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Tanh<T>(T x)
        where T : struct, ILane<T>
    {
        T grown = ExpMinusOne(x + x);
        return grown / (grown + 2f);
    }

    /// <summary>
    /// <c>(exp(x) - 1) / x</c>, and 1 at 0, to a relative error of 5e-7. Above 87, <c>exp(x)</c> is <c>exp(87)</c>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static T Exprel<T>(T x)
        where T : struct, ILane<T> => T.Select(Abs(x) < 1e-20f, 1f, ExpMinusOne(x) / x);

    /// <summary>The natural logarithm of any x: minus infinity at 0, and NaN below.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T LogOfAny<T>(T x)
        where T : struct, ILane<T> => T.Select(x > 0f, Log(x), -1f / Abs(T.Sqrt(x)));

    /// <summary>x to any power. A negative x needs a whole power, or gives NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static T PowOfAny<T>(T x, T power)
        where T : struct, ILane<T>
    {
        T size = Abs(x);
        T atZero = T.Select(power > 0f, 0f, T.Select(power < 0f, 1f / size, 1f));
        T magnitude = T.Select(size < Tiny, atZero, Exp(Log(size) * power) + (x - x));
        T half = power * 0.5f;
        T signed = T.Select(half > Floor(half), -magnitude, magnitude);
        return T.Select(x < 0f, T.Select(power > Floor(power), T.Sqrt(x), signed), magnitude);
    }

    [MethodImpl(AggressiveInlining)]
    private static T ExpMinusOne<T>(T x)
        where T : struct, ILane<T>
    {
        T r = SplitOffTwos(x, out T powerOfTwo);
        return (powerOfTwo * ExpMinusOneNearZero(r)) + (powerOfTwo - 1f);
    }

    /// <summary>The sine of <c>x - halfTurns * pi</c>, negated if the lowest bit of parity is set.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T SinBeyond<T>(T x, T halfTurns, T parity)
        where T : struct, ILane<T>
    {
        // Pi in three parts, the first two so short that their products are exact.
        const float PiHigh = 201f / 64;
        const float PiMiddle = 2029f / 2097152;
        const float PiLow = (float)(Math.PI - PiHigh - PiMiddle);
        T r = Clamp(x - (halfTurns * PiHigh) - (halfTurns * PiMiddle) - (halfTurns * PiLow), -2f, 2f);
        T z = r * r;
        T series = (((((z * (-1f / 39916800)) + (1f / 362880)) * z) - (1f / 5040)) * z) + (1f / 120);
        return T.Xor(r + (r * z * ((series * z) - (1f / 6))), T.ShiftLeft(parity, 31));
    }
}
