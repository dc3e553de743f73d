using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// The functions of expressions in double precision, for every argument. Like <see cref="PortableMath"/>, they give
/// the same bits on every system, and they are good to 1e-14.
/// </summary>
internal static class DoubleMath
{
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.42860682030941723212e-6;
    private const double PiLow = 1.2246467991473532e-16;

    public static double Exp(double x) => Exp(new Vector<double>(x))[0];

    [MethodImpl(AggressiveOptimization)]
    public static Vector<double> Exp(Vector<double> x)
    {
        x = Vector.MinNative(new(710), Vector.MaxNative(new(-746), x)) | Vector.IsNaN(x);
        Vector<double> twos = Vector.Round(x * 1.4426950408889634);
        Vector<double> r = x - (twos * Ln2High) - (twos * Ln2Low);
        Vector<double> series = Vector<double>.One + (r * ExprelNearZero(r));

        // Two factors reach the ends of the range, which one could not.
        Vector<double> half = Vector.Floor(twos * 0.5);
        return series * PowerOfTwo(half) * PowerOfTwo(twos - half);
    }

    /// <summary><c>(exp(x) - 1) / x</c>, and 1 at 0.</summary>
    public static double Exprel(double x)
    {
        if (Math.Abs(x) < 0.35)
        {
            return ExprelNearZero(new(x))[0];
        }

        return double.IsPositiveInfinity(x) ? x : (Exp(x) - 1) / x;
    }

    public static double Log(double x) =>
        x switch
        {
            0 => double.NegativeInfinity,
            > 0 and < 1e-300 => PortableMath.Log(Math.ScaleB(x, 100)) - (100 * (Ln2High + Ln2Low)),
            > 0 => double.IsFinite(x) ? PortableMath.Log(x) : x,
            _ => double.NaN,
        };

    public static double Pow(double x, double power)
    {
        if (double.IsInteger(power) && Math.Abs(power) <= 64)
        {
            double product = 1;
            for (int left = (int)Math.Abs(power); left > 0; left >>= 1)
            {
                product *= (left & 1) == 1 ? x : 1;
                x *= x;
            }

            return power < 0 ? 1 / product : product;
        }

        if (x < 0 && double.IsInteger(power))
        {
            return double.IsEvenInteger(power) ? Pow(-x, power) : -Pow(-x, power);
        }

        return power == 0.5 ? Math.Sqrt(x) : Exp(power * Log(x));
    }

    public static double Sin(double x) => Sin(new Vector<double>(x))[0];

    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Sin(Vector<double> x) => SinBeyond(x, Vector.Round(x / Math.PI), 0);

    public static double Cos(double x) => Cos(new Vector<double>(x))[0];

    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Cos(Vector<double> x) => -SinBeyond(x, Vector.Floor(x / Math.PI), 0.5);

    public static double Tanh(double x)
    {
        double twice = Math.Clamp(2 * x, -50, 50);
        double grown = twice * Exprel(twice);
        return grown / (grown + 2);
    }

    /// <summary>The sine of what x has beyond <c>(whole + part) * pi</c>, negated if whole is odd.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static Vector<double> SinBeyond(Vector<double> x, Vector<double> whole, double part)
    {
        Vector<double> halfTurns = whole + new Vector<double>(part);
        Vector<double> r = Vector.FusedMultiplyAdd(-halfTurns, new(Math.PI), x) - (halfTurns * PiLow);
        r = Vector.Clamp(r, new(-2), new(2));
        Vector<double> z = r * r;
        Vector<double> z4 = z * z * (z * z);
        Vector<double> low = Cubic(z, 1, -1.0 / 6, 1.0 / 120, -1.0 / 5040);
        Vector<double> middle = Cubic(z, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000);
        Vector<double> high = Cubic(z, 1.0 / 355687428096000, -1.0 / 121645100408832000, 1 / 5.109094217170944e19, 0);
        Vector<double> parity = whole - (Vector.Floor(whole * 0.5) * 2);
        return r * (low + (z4 * (middle + (z4 * high)))) * (Vector<double>.One - (parity * 2));
    }

    /// <summary>The Taylor series.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> ExprelNearZero(Vector<double> r)
    {
        Vector<double> r4 = r * r * (r * r);
        Vector<double> low = Cubic(r, 1, 1.0 / 2, 1.0 / 6, 1.0 / 24);
        Vector<double> middle = Cubic(r, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320);
        Vector<double> high = Cubic(r, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600);
        return low + (r4 * (middle + (r4 * (high + (r4 * (1.0 / 6227020800))))));
    }

    /// <summary><c>a + b x + c x² + d x³</c>, in pairs of terms so that few products wait for each other.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Cubic(Vector<double> x, double a, double b, double c, double d) =>
        new Vector<double>(a) + (x * b) + (x * x * (new Vector<double>(c) + (x * d)));

    // Adding 1.5 * 2^52 leaves a whole number in the low bits.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<double> whole) =>
        Vector.AsVectorDouble(Vector.AsVectorInt64(whole + new Vector<double>(6755399441055744 + 1023)) << 52);
}
