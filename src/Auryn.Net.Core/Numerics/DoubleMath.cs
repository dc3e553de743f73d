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

    [MethodImpl(AggressiveOptimization)]
    public static double Exp(double x)
    {
        if (x < -746)
        {
            return 0;
        }

        x = Math.Min(x, 710);
        double twos = Math.Round(x * 1.4426950408889634);
        double r = x - (twos * Ln2High) - (twos * Ln2Low);
        double series = 1 + (r * ExprelNearZero(r));
        return Math.Abs(twos) < 1000
            ? series * BitConverter.Int64BitsToDouble(((long)twos + 1023) << 52)
            : Math.ScaleB(series, (int)twos);
    }

    /// <summary><c>(exp(x) - 1) / x</c>, and 1 at 0.</summary>
    public static double Exprel(double x)
    {
        if (Math.Abs(x) < 0.35)
        {
            return ExprelNearZero(x);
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

    public static double Sin(double x) => SinBeyond(x, Math.Round(x / Math.PI), 0);

    public static double Cos(double x) => -SinBeyond(x, Math.Floor(x / Math.PI), 0.5);

    public static double Tanh(double x)
    {
        double twice = Math.Clamp(2 * x, -50, 50);
        double grown = twice * Exprel(twice);
        return grown / (grown + 2);
    }

    /// <summary>The sine of what x has beyond <c>(whole + part) * pi</c>, negated if whole is odd.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double SinBeyond(double x, double whole, double part)
    {
        double r = Math.FusedMultiplyAdd(-(whole + part), Math.PI, x) - ((whole + part) * PiLow);
        r = Math.Clamp(r, -2, 2);
        double series = 1;
        for (int term = 22; term > 0; term -= 2)
        {
            series = 1 - (series * (r * r / (term * (term + 1))));
        }

        return double.IsOddInteger(whole) ? -r * series : r * series;
    }

    /// <summary>The Taylor series, in pairs of terms so that few products wait for each other.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double ExprelNearZero(double r)
    {
        double r2 = r * r;
        double r4 = r2 * r2;
        double low = 1 + (r * (1.0 / 2)) + (r2 * ((1.0 / 6) + (r * (1.0 / 24))));
        double middle = (1.0 / 120) + (r * (1.0 / 720)) + (r2 * ((1.0 / 5040) + (r * (1.0 / 40320))));
        double high = (1.0 / 362880) + (r * (1.0 / 3628800)) + (r2 * ((1.0 / 39916800) + (r * (1.0 / 479001600))));
        return low + (r4 * (middle + (r4 * (high + (r4 * (1.0 / 6227020800))))));
    }
}
