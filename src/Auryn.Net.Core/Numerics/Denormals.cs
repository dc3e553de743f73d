using System.Numerics;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Decaying values end as denormals, which are many times slower, and .NET does not flush them. Every engine
/// sets tiny values to zero at the same steps, and looks for NaN in the same pass.
/// </summary>
internal static class Denormals
{
    public const float Threshold = 1e-24f;
    private const int Period = 128;

    [MethodImpl(AggressiveInlining)]
    public static bool AreDue(long step) => (step & (Period - 1)) == 0;

    /// <summary>Whether the interval that ends with a step is the first to end in its period.</summary>
    [MethodImpl(AggressiveInlining)]
    public static bool AreDueAfterInterval(long step, long interval) => ((step + 1) & (Period - 1)) < interval;

    [MethodImpl(AggressiveInlining)]
    public static T Flush<T>(T value)
        where T : struct, ILane<T> => T.Select((value < Threshold) & (value > -Threshold), 0f, value);

    /// <summary>Returns whether all values are finite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool Flush(Span<float> values, float threshold = Threshold)
    {
        // A finite number times zero is zero, and anything else is NaN.
        Vector<float> zeros = default;
        Span<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (ref Vector<float> vector in vectors)
        {
            zeros += vector * Vector<float>.Zero;
            vector = Vector.AndNot(vector, Vector.LessThan<float>(Vector.Abs(vector), new(threshold)));
        }

        float zero = Vector.Sum(zeros);
        foreach (ref float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            zero += value * 0f;
            value = MathF.Abs(value) < threshold ? 0f : value;
        }

        return zero == 0f;
    }
}
