using System.Numerics;
using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>The smallest and the largest of some values. The default holds only 0.</summary>
internal readonly record struct ValueRange(float Min, float Max)
{
    /// <summary>The end that is further from 0.</summary>
    public float Extreme => -Min > Max ? Min : Max;

    /// <summary>The range that also holds these values.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ValueRange With(ReadOnlySpan<float> values)
    {
        Vector<float> lows = new(Min);
        Vector<float> highs = new(Max);
        ReadOnlySpan<Vector<float>> vectors = MemoryMarshal.Cast<float, Vector<float>>(values);
        foreach (Vector<float> vector in vectors)
        {
            lows = Vector.MinNative(lows, vector);
            highs = Vector.MaxNative(highs, vector);
        }

        float low = Min;
        float high = Max;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            low = Math.Min(low, lows[lane]);
            high = Math.Max(high, highs[lane]);
        }

        foreach (float value in values[(vectors.Length * Vector<float>.Count)..])
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return new(low, high);
    }
}
