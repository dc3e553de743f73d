using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Exact sums of floats and of their squares, kept as integers for each binary exponent. They do not depend
/// on the order of the values, so statistics and checkers agree on any number of ranks.
/// </summary>
internal struct Tally()
{
    private const int Exponents = 256;

    // Fewer values do not repay a pass over the bins, and the squares of more could overflow a long.
    private const int ShortestBatch = 32;
    private const int LongestBatch = 1 << 14;
    private Bins sums;
    private Bins squares;
    private long count;
    private float min = float.PositiveInfinity;
    private float max = float.NegativeInfinity;

    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> values)
    {
        while (values.Length >= ShortestBatch)
        {
            int length = Math.Min(values.Length, LongestBatch);
            AddBatch(values[..length]);
            values = values[length..];
        }

        foreach (float value in values)
        {
            Add(value, 1);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void Add(float value, long times)
    {
        if (times == 0)
        {
            return;
        }

        (long digits, int exponent) = Split(value);
        sums[exponent] += Math.BigMul(digits, times);
        squares[exponent] += Math.BigMul(digits * digits, times);
        count += times;
        min = MathF.Min(min, value);
        max = MathF.Max(max, value);
    }

    /// <summary>The tally as a message to other ranks.</summary>
    public static ReadOnlySpan<int> AsWords(ref Tally tally) =>
        MemoryMarshal.Cast<Tally, int>(new Span<Tally>(ref tally));

    /// <summary>Adds another rank's <see cref="AsWords"/>, which is empty in a dry run.</summary>
    public void Add(ReadOnlySpan<int> words)
    {
        Tally other = words.IsEmpty ? new() : MemoryMarshal.Read<Tally>(MemoryMarshal.AsBytes(words));
        for (int exponent = 0; exponent < Exponents; exponent++)
        {
            sums[exponent] += other.sums[exponent];
            squares[exponent] += other.squares[exponent];
        }

        count += other.count;
        min = MathF.Min(min, other.min);
        max = MathF.Max(max, other.max);
    }

    public readonly Statistics ToStatistics()
    {
        if (count == 0)
        {
            return default;
        }

        if (!float.IsFinite(min) || !float.IsFinite(max))
        {
            return new(count, double.NaN, double.NaN, min, max);
        }

        double sum = 0;
        double sumOfSquares = 0;
        for (int exponent = 1; exponent < Exponents; exponent++)
        {
            sum += Math.ScaleB((double)sums[exponent], exponent - 150);
            sumOfSquares += Math.ScaleB((double)squares[exponent], 2 * (exponent - 150));
        }

        double mean = sum / count;
        double deviation = min == max ? 0 : Math.Sqrt(Math.Max(0, (sumOfSquares / count) - (mean * mean)));
        return new(count, mean, deviation, min, max);
    }

    /// <summary>A float as a whole number with a sign, and the bin that gives its scale. It takes no branch.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (long Digits, int Exponent) Split(float value)
    {
        int bits = BitConverter.SingleToInt32Bits(value);
        int exponent = (bits >> 23) & 0xFF;
        int isNormal = (exponent + 0xFF) >> 8;
        int digits = (bits & 0x7FFFFF) | (isNormal << 23);
        int sign = (bits >> 31) | 1;
        return (digits * sign, exponent + 1 - isNormal);
    }

    [MethodImpl(AggressiveOptimization)]
    private void AddBatch(ReadOnlySpan<float> values)
    {
        Span<(long Sum, long Square)> bins = stackalloc (long, long)[Exponents];
        bins.Clear();
        foreach (float value in values)
        {
            (long digits, int exponent) = Split(value);
            bins[exponent].Sum += digits;
            bins[exponent].Square += digits * digits;
        }

        for (int exponent = 0; exponent < Exponents; exponent++)
        {
            if (bins[exponent].Square != 0)
            {
                sums[exponent] += bins[exponent].Sum;
                squares[exponent] += bins[exponent].Square;
            }
        }

        count += values.Length;
        min = MathF.Min(min, TensorPrimitives.Min(values));
        max = MathF.Max(max, TensorPrimitives.Max(values));
    }

    [InlineArray(Exponents)]
    private struct Bins
    {
        private Int128 first;
    }
}
