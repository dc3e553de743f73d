namespace Auryn.Net;

/// <summary>True or false for each lane. The default is false in all.</summary>
/// <typeparam name="T">The lane type.</typeparam>
public readonly struct Mask<T>
    where T : struct, ILane<T>
{
    internal readonly T Bits;

    [MethodImpl(AggressiveInlining)]
    internal Mask(T bits) => Bits = bits;

    /// <summary>The lanes where both hold.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask<T> operator &(Mask<T> left, Mask<T> right) => new(T.And(left.Bits, right.Bits));

    /// <summary>The lanes where either holds.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask<T> operator |(Mask<T> left, Mask<T> right) => new(T.Or(left.Bits, right.Bits));

    /// <summary>The lanes where exactly one holds.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask<T> operator ^(Mask<T> left, Mask<T> right) => new(T.Xor(left.Bits, right.Bits));

    /// <summary>The other lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Mask<T> operator !(Mask<T> mask) => T.Not(mask);
}
