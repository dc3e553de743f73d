namespace Auryn.Net;

/// <summary>Formats times in seconds with a fixed number of decimals.</summary>
internal static class TimeText
{
    public const int Room = 48;
    public const int FewestDecimals = 6;

    private const int MostDecimals = 9;

    /// <summary>Six decimals, or as many as the time needs, up to nine.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int DecimalsFor(double seconds)
    {
        int decimals = FewestDecimals;
        while (decimals < MostDecimals && !IsWhole(DecimalNumber.Scale(seconds, decimals)))
        {
            decimals++;
        }

        return decimals;
    }

    /// <summary>Whether the number is whole but for rounding errors.</summary>
    public static bool IsWhole(double number) => Math.Abs(number - Math.Round(number)) <= 1e-14 * number;

    /// <summary>Returns the length. Times reach to 2^32 seconds.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int Write(Span<byte> text, double seconds, int decimals)
    {
        double scale = DecimalNumber.PowersOfTen[decimals];
        (long whole, long fraction) = Math.DivRem((long)Math.Round(seconds * scale), (long)scale);
        int length = NumberText.WriteWhole(text, checked((uint)whole));
        // A leading 1 keeps the fraction's zeros, and the point then takes its place.
        NumberText.WriteWhole(text[length..], (uint)(fraction + (long)scale));
        text[length] = (byte)'.';
        return length + 1 + decimals;
    }
}
