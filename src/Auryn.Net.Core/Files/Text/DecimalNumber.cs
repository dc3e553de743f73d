namespace Auryn.Net;

/// <summary>A number as digits and a power of ten, with the conversions that need no big arithmetic.</summary>
internal readonly record struct DecimalNumber(ulong Digits, int Exponent, bool Negative)
{
    private const int MostDigits = 19;
    private const int LargestExactPower = 22;

    public static ReadOnlySpan<double> PowersOfTen =>
        [
            1e0,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
            1e23,
            1e24,
            1e25,
            1e26,
            1e27,
            1e28,
            1e29,
            1e30,
            1e31,
            1e32,
            1e33,
            1e34,
            1e35,
            1e36,
            1e37,
            1e38,
            1e39,
            1e40,
            1e41,
            1e42,
            1e43,
            1e44,
            1e45,
            1e46,
            1e47,
            1e48,
            1e49,
            1e50,
            1e51,
            1e52,
            1e53,
            1e54,
            1e55,
            1e56,
            1e57,
            1e58,
            1e59,
            1e60,
            1e61,
            1e62,
            1e63,
        ];

    /// <summary>Reads a plain number of up to 19 digits from the start of the text. Returns its length, or 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int Scan(ReadOnlySpan<byte> text, out DecimalNumber number)
    {
        bool negative = text is [(byte)'-', ..];
        int first = negative ? 1 : 0;
        int exponent = 0;
        ulong digits = 0;
        int at = ScanDigits(text, first, ref digits);
        int count = at - first;
        if (at < text.Length && text[at] == '.')
        {
            first = at + 1;
            at = ScanDigits(text, first, ref digits);
            exponent = first - at;
            count -= exponent;
        }

        if (at + 1 < text.Length && (text[at] | 0x20) == 'e')
        {
            byte sign = text[at + 1];
            ulong power = 0;
            first = at + (sign is (byte)'-' or (byte)'+' ? 2 : 1);
            at = ScanDigits(text, first, ref power);
            exponent += sign == '-' ? -(int)power : (int)power;
            count = at - first is >= 1 and <= 3 ? count : 0;
        }

        number = new(digits, exponent, negative);
        return count is >= 1 and <= MostDigits ? at : 0;
    }

    /// <summary>Appends digits to a value, and returns where they end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int ScanDigits(ReadOnlySpan<byte> text, int at, ref ulong value)
    {
        ulong sum = value;
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            sum = (sum * 10) + digit;
        }

        value = sum;
        return at;
    }

    /// <summary>Succeeds when both factors are exact, so that one operation rounds correctly.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool TryToDouble(out double value)
    {
        bool exact = Digits <= 1UL << 53 && Exponent is >= -LargestExactPower and <= LargestExactPower;
        value = exact ? Approximate() : 0;
        return exact;
    }

    /// <summary>
    /// Succeeds unless the double's few bits of error could tip the rounding, or the float is not normal.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public bool TryToSingle(out float value)
    {
        const long DroppedBits = (1 << 29) - 1;
        const long Halfway = 1 << 28;
        const long Doubt = 8;
        double wide = Exponent > -PowersOfTen.Length && Exponent < PowersOfTen.Length ? Approximate() : double.NaN;
        value = (float)wide;
        return wide == 0
            || (
                Math.Abs(wide) is > 2e-38 and < 3e38
                && (ulong)((BitConverter.DoubleToInt64Bits(wide) & DroppedBits) - Halfway + Doubt) > 2 * Doubt
            );
    }

    [MethodImpl(AggressiveInlining)]
    public static double Scale(double value, int exponent) =>
        exponent < 0 ? value / PowersOfTen[-exponent] : value * PowersOfTen[exponent];

    [MethodImpl(AggressiveInlining)]
    private double Approximate()
    {
        double size = Scale(Digits, Exponent);
        return Negative ? -size : size;
    }
}
