using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Exact sums of floats and of their squares, kept as integers for each binary exponent. They do not depend
/// on the order of the values, so statistics and checkers agree on any number of ranks.
/// </summary>
internal struct Tally()
{
    private const int Exponents = 256;
    private Bins sums;
    private Bins squares;
    private long count;
    private float min = float.PositiveInfinity;
    private float max = float.NegativeInfinity;

    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<float> values)
    {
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

        int bits = BitConverter.SingleToInt32Bits(value);
        int exponent = (bits >> 23) & 0xFF;
        long digits = (bits & 0x7FFFFF) | (exponent > 0 ? 0x800000 : 0);
        exponent = Math.Max(exponent, 1);
        sums[exponent] += Math.BigMul(bits < 0 ? -digits : digits, times);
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

    [InlineArray(Exponents)]
    private struct Bins
    {
        private Int128 first;
    }
}
