using System.Buffers.Binary;
using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Formats numbers as ASCII. Each method returns the length, and needs <see cref="Room"/> bytes whatever that is.
/// </summary>
internal static class NumberText
{
    public const int Room = 16;

    private const uint EightDigitLimit = 100_000_000;
    private const ulong Zeros = 0x3030_3030_3030_3030;

    [MethodImpl(AggressiveInlining)]
    public static int WriteWhole(Span<byte> text, uint value)
    {
        if (value >= EightDigitLimit)
        {
            return WriteLongWhole(text, value);
        }

        ulong digits = EightDigits(value);
        int leadingZeros = BitOperations.TrailingZeroCount(digits | (1UL << 56)) >> 3;
        BinaryPrimitives.WriteUInt64LittleEndian(text, (digits | Zeros) >> (8 * leadingZeros));
        return 8 - leadingZeros;
    }

    /// <summary>
    /// Writes 4.0000001e-01 as Auryn does, with a ninth digit where eight would read back as another float.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static int WriteSingle(Span<byte> text, float value)
    {
        if (!float.IsFinite(value))
        {
            ReadOnlySpan<byte> word =
                float.IsNaN(value) ? "nan"u8
                : value > 0 ? "inf"u8
                : "-inf"u8;
            word.CopyTo(text);
            return word.Length;
        }

        float size = Math.Abs(value);
        int exponent = size == 0 ? 0 : DecimalExponent(size);
        double scaled = DecimalNumber.Scale(size, 7 - exponent);
        uint digits = (uint)(int)Math.Round(scaled);
        int count = 8;
        if (
            !new DecimalNumber(digits, exponent - 7, Negative: false).TryToSingle(out float readBack)
            || readBack != size
        )
        {
            digits = (uint)(int)Math.Round(scaled * 10);
            count = 9;
        }

        if (digits == (count == 8 ? EightDigitLimit : 10 * EightDigitLimit))
        {
            digits /= 10;
            exponent++;
        }

        text[0] = (byte)'-';
        int at = BitConverter.SingleToInt32Bits(value) >>> 31;
        digits *= count == 8 ? 10u : 1u;
        text[at] = (byte)('0' + (digits / EightDigitLimit));
        text[at + 1] = (byte)'.';
        BinaryPrimitives.WriteUInt64LittleEndian(text[(at + 2)..], EightDigits(digits % EightDigitLimit) | Zeros);
        at += count + 1;
        uint power = (uint)Math.Abs(exponent);
        text[at] = (byte)'e';
        text[at + 1] = exponent < 0 ? (byte)'-' : (byte)'+';
        text[at + 2] = (byte)('0' + (power / 10));
        text[at + 3] = (byte)('0' + (power % 10));
        return at + 4;
    }

    private static int WriteLongWhole(Span<byte> text, uint value)
    {
        int length = WriteWhole(text, value / EightDigitLimit);
        BinaryPrimitives.WriteUInt64LittleEndian(text[length..], EightDigits(value % EightDigitLimit) | Zeros);
        return length + 8;
    }

    // 1233 / 4096 is log10(2), so the estimate is right or one too small.
    [MethodImpl(AggressiveInlining)]
    private static int DecimalExponent(double size)
    {
        int estimate = (((int)(BitConverter.DoubleToInt64Bits(size) >> 52) - 1023) * 1233) >> 12;
        return estimate + (DecimalNumber.Scale(size, -estimate) >= 10 ? 1 : 0);
    }

    // One digit per byte, the first in the lowest. Halves, then quarters, are divided side by side in one register.
    [MethodImpl(AggressiveInlining)]
    private static ulong EightDigits(uint value)
    {
        ulong fours = (value / 10_000) | ((ulong)(value % 10_000) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        ulong twos = hundreds | ((fours - (100 * hundreds)) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - (10 * tens)) << 8);
    }
}
