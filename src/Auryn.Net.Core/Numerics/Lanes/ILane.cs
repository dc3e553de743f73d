namespace Auryn.Net;

/// <summary>
/// One 32-bit float for each of several neurons or synapses that are computed together. A model written over
/// this type runs on vectors of any width and on the GPU, and each operation rounds as one float operation does.
/// </summary>
/// <typeparam name="T">The lane type, chosen by the engine.</typeparam>
public interface ILane<T>
    where T : struct, ILane<T>
{
    /// <summary>The same number in every lane.</summary>
    static abstract implicit operator T(float value);

    /// <summary>The sum.</summary>
    static abstract T operator +(T left, T right);

    /// <summary>The difference.</summary>
    static abstract T operator -(T left, T right);

    /// <summary>The negative.</summary>
    static abstract T operator -(T value);

    /// <summary>The product, never fused with a sum on the CPU.</summary>
    static abstract T operator *(T left, T right);

    /// <summary>The quotient.</summary>
    static abstract T operator /(T left, T right);

    /// <summary>The lanes where left is less than right.</summary>
    static abstract Mask<T> operator <(T left, T right);

    /// <summary>The lanes where left is greater than right.</summary>
    static abstract Mask<T> operator >(T left, T right);

    /// <summary><c>condition ? whenTrue : whenFalse</c>, lane by lane. It stands in for <c>if</c>.</summary>
    static abstract T Select(Mask<T> condition, T whenTrue, T whenFalse);

    /// <summary><c>bound &lt; value ? bound : value</c>, so a value that is NaN stays NaN.</summary>
    static abstract T Min(T bound, T value);

    /// <summary><c>bound &gt; value ? bound : value</c>, so a value that is NaN stays NaN.</summary>
    static abstract T Max(T bound, T value);

    /// <summary>The square root.</summary>
    static abstract T Sqrt(T value);

    // The rest treats a lane as 32 bits, for hashing, counting and taking floats apart.
    internal static abstract T FromBits(uint bits);

    internal static abstract T And(T left, T right);

    internal static abstract T Or(T left, T right);

    internal static abstract T Xor(T left, T right);

    internal static abstract T AddBits(T left, T right);

    internal static abstract T MultiplyBits(T left, T right);

    internal static abstract T ShiftLeft(T bits, int count);

    internal static abstract T ShiftRight(T bits, int count);

    internal static abstract T IntegerToFloat(T bits);

    /// <summary>Adds 1 to the integer in the lanes where a mask holds.</summary>
    internal static abstract T CountUp(T bits, Mask<T> mask);

    internal static abstract Mask<T> Not(Mask<T> mask);

    internal static abstract bool Any(Mask<T> mask);
}
