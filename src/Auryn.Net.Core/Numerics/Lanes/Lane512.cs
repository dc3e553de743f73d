using System.Runtime.Intrinsics;

namespace Auryn.Net;

/// <summary>Sixteen floats, on AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane512(Vector512<float> value) : ICpuLane<Lane512>
{
    public readonly Vector512<float> Value = value;

    public static int Width => 16;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane512(float value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator +(Lane512 left, Lane512 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator -(Lane512 left, Lane512 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator *(Lane512 left, Lane512 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator /(Lane512 left, Lane512 right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 operator -(Lane512 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane512> operator <(Lane512 left, Lane512 right) =>
        new(new(Vector512.LessThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane512> operator >(Lane512 left, Lane512 right) =>
        new(new(Vector512.GreaterThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Select(Mask<Lane512> condition, Lane512 whenTrue, Lane512 whenFalse) =>
        new(Vector512.ConditionalSelect(condition.Bits.Value, whenTrue.Value, whenFalse.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Min(Lane512 bound, Lane512 value) => new(Vector512.MinNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Max(Lane512 bound, Lane512 value) => new(Vector512.MaxNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Sqrt(Lane512 value) => new(Vector512.Sqrt(value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 FromBits(uint bits) => new(Vector512.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 And(Lane512 left, Lane512 right) => new(left.Value & right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Or(Lane512 left, Lane512 right) => new(left.Value | right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Xor(Lane512 left, Lane512 right) => new(left.Value ^ right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 AddBits(Lane512 left, Lane512 right) =>
        new((left.Value.AsUInt32() + right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 MultiplyBits(Lane512 left, Lane512 right) =>
        new((left.Value.AsUInt32() * right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 ShiftLeft(Lane512 bits, int count) => new((bits.Value.AsUInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 ShiftRight(Lane512 bits, int count) => new((bits.Value.AsUInt32() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane512 IntegerToFloat(Lane512 bits) => new(Vector512.ConvertToSingle(bits.Value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lane512 CountUp(Lane512 bits, Mask<Lane512> mask) =>
        new(
            Vector512
                .ConditionalSelect(
                    mask.Bits.Value.AsInt32(),
                    bits.Value.AsInt32() + Vector512<int>.One,
                    bits.Value.AsInt32()
                )
                .AsSingle()
        );

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane512> Not(Mask<Lane512> mask) => new(new(~mask.Bits.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Mask<Lane512> mask) => ToBits(mask) != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Load(void* source) => new(Vector512.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Lane512 value) => value.Value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Lane512 Gather<TIndex>(float* table, TIndex* indices)
        where TIndex : unmanaged =>
        new(Vector512.Create(Lane256.Gather(table, indices).Value, Lane256.Gather(table, indices + 8).Value));

    [MethodImpl(AggressiveInlining)]
    public static float First(Lane512 value) => value.Value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static uint ToBits(Mask<Lane512> mask) => (uint)mask.Bits.Value.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane512> HasBit(Lane512 bits, int bit) => ShareBits(bits, FromBits(1u << bit));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane512> ShareBits(Lane512 left, Lane512 right) =>
        new(new((~Vector512.Equals(left.Value.AsUInt32() & right.Value.AsUInt32(), Vector512<uint>.Zero)).AsSingle()));
}
