namespace Auryn.Net;

/// <summary>What the CPU engine's loops need of a lane beyond arithmetic.</summary>
internal unsafe interface ICpuLane<T> : ILane<T>
    where T : struct, ICpuLane<T>
{
    static abstract int Width { get; }

    static abstract T Load(void* source);

    static abstract void Store(float* destination, T value);

    static abstract T Gather<TIndex>(float* table, TIndex* indices)
        where TIndex : unmanaged;

    static abstract float First(T value);

    /// <summary>Bit i tells whether lane i holds.</summary>
    static abstract uint ToBits(Mask<T> mask);

    /// <summary>The lanes in which the two have a set bit in common.</summary>
    static abstract Mask<T> ShareBits(T left, T right);

    /// <summary>
    /// The lanes in which a bit, given as a constant, is set. The mask is good for <c>Select</c> only.
    /// </summary>
    static abstract Mask<T> HasBit(T bits, int bit);
}
