using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Exponential and logarithm from basic operations alone. <see cref="Math"/> calls the C library, whose last
/// bit differs between systems, and one bit is enough to move a spike.
/// </summary>
internal static class PortableMath
{
    private const double Ln2High = 0.693145751953125;
    private const double Ln2Low = 1.42860682030941723212e-6;

    public static double Exp(double x)
    {
        x = Math.Clamp(x, -800, 800);
        double twos = Math.Round(x * 1.4426950408889634);
        double r = x - (twos * Ln2High) - (twos * Ln2Low);
        double series = 1;
        for (int term = 14; term > 0; term--)
        {
            series = 1 + (series * r / term);
        }

        return Math.ScaleB(series, (int)twos);
    }

    /// <summary>The natural logarithm of a positive, normal number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Log(double x)
    {
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        long shifted = BitConverter.DoubleToInt64Bits(x) - RootOfHalf;
        double twos = shifted >> 52;
        double m = BitConverter.Int64BitsToDouble((shifted & 0x000FFFFFFFFFFFFF) + RootOfHalf);
        double s = (m - 1) / (m + 1);
        double z = s * s;
        double z2 = z * z;
        double z4 = z2 * z2;
        double low = 2 + (z * (2.0 / 3)) + (z2 * ((2.0 / 5) + (z * (2.0 / 7))));
        double high = (2.0 / 9) + (z * (2.0 / 11)) + (z2 * ((2.0 / 13) + (z * (2.0 / 15))));
        return (twos * Ln2High)
            + ((s * (low + (z4 * (high + (z4 * ((2.0 / 17) + (z * (2.0 / 19)))))))) + (twos * Ln2Low));
    }

    /// <summary>The same operations as for one number, and so the same bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        static Vector<double> All(double value) => new(value);

        // The exponent is read as the last bits of 2^52, since AVX2 converts no 64-bit integers.
        var rootOfHalf = new Vector<long>(0x3FE6A09E667F3BCD);
        Vector<long> shifted = x.As<double, long>() - rootOfHalf;
        Vector<long> raised = (shifted + new Vector<long>(1024L << 52)) >>> 52;
        Vector<double> twos = (raised.As<long, double>() | All(1L << 52)) - All((1L << 52) + 1024);
        Vector<double> m = ((shifted & new Vector<long>(0x000FFFFFFFFFFFFF)) + rootOfHalf).As<long, double>();
        Vector<double> s = (m - All(1)) / (m + All(1));
        Vector<double> z = s * s;
        Vector<double> z2 = z * z;
        Vector<double> z4 = z2 * z2;
        Vector<double> low = All(2) + (z * (2.0 / 3)) + (z2 * (All(2.0 / 5) + (z * (2.0 / 7))));
        Vector<double> middle = All(2.0 / 9) + (z * (2.0 / 11)) + (z2 * (All(2.0 / 13) + (z * (2.0 / 15))));
        Vector<double> high = All(2.0 / 17) + (z * (2.0 / 19));
        return (twos * Ln2High) + ((s * (low + (z4 * (middle + (z4 * high))))) + (twos * Ln2Low));
    }

    /// <summary><c>log(1 - p)</c>, accurate for tiny p too.</summary>
    public static double LogOfComplement(double p) => p < 1e-5 ? -p * (1 + (p / 2) + (p * p / 3)) : Log(1 - p);

    public static double Pow(double x, double power)
    {
        if (power == 0)
        {
            return 1;
        }

        if (power == 1)
        {
            return x;
        }

        return x > 0 ? Exp(power * Log(x)) : 0;
    }
}
