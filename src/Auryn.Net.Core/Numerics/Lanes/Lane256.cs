using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Eight floats, on AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane256(Vector256<float> value) : ICpuLane<Lane256>
{
    public readonly Vector256<float> Value = value;

    public static int Width => 8;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane256(float value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator +(Lane256 left, Lane256 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator -(Lane256 left, Lane256 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator *(Lane256 left, Lane256 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator /(Lane256 left, Lane256 right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 operator -(Lane256 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane256> operator <(Lane256 left, Lane256 right) =>
        new(new(Vector256.LessThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane256> operator >(Lane256 left, Lane256 right) =>
        new(new(Vector256.GreaterThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Select(Mask<Lane256> condition, Lane256 whenTrue, Lane256 whenFalse) =>
        new(
            Avx.IsSupported
                ? Avx.BlendVariable(whenFalse.Value, whenTrue.Value, condition.Bits.Value)
                : Vector256.ConditionalSelect(condition.Bits.Value, whenTrue.Value, whenFalse.Value)
        );

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Min(Lane256 bound, Lane256 value) => new(Vector256.MinNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Max(Lane256 bound, Lane256 value) => new(Vector256.MaxNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Sqrt(Lane256 value) => new(Vector256.Sqrt(value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 FromBits(uint bits) => new(Vector256.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 And(Lane256 left, Lane256 right) => new(left.Value & right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Or(Lane256 left, Lane256 right) => new(left.Value | right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Xor(Lane256 left, Lane256 right) => new(left.Value ^ right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 AddBits(Lane256 left, Lane256 right) =>
        new((left.Value.AsUInt32() + right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 MultiplyBits(Lane256 left, Lane256 right) =>
        new((left.Value.AsUInt32() * right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 ShiftLeft(Lane256 bits, int count) => new((bits.Value.AsUInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 ShiftRight(Lane256 bits, int count) => new((bits.Value.AsUInt32() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane256 IntegerToFloat(Lane256 bits) => new(Vector256.ConvertToSingle(bits.Value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lane256 CountUp(Lane256 bits, Mask<Lane256> mask) =>
        new((bits.Value.AsInt32() - mask.Bits.Value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane256> Not(Mask<Lane256> mask) => new(new(~mask.Bits.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Mask<Lane256> mask) => ToBits(mask) != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Load(void* source) => new(Vector256.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Lane256 value) => value.Value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Lane256 Gather<TIndex>(float* table, TIndex* indices)
        where TIndex : unmanaged =>
        new(Vector256.Create(Lane128.Gather(table, indices).Value, Lane128.Gather(table, indices + 4).Value));

    [MethodImpl(AggressiveInlining)]
    public static float First(Lane256 value) => value.Value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static uint ToBits(Mask<Lane256> mask) => mask.Bits.Value.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane256> HasBit(Lane256 bits, int bit) =>
        Avx.IsSupported ? new(ShiftLeft(bits, 31 - bit)) : ShareBits(bits, FromBits(1u << bit));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane256> ShareBits(Lane256 left, Lane256 right) =>
        new(new((~Vector256.Equals(left.Value.AsUInt32() & right.Value.AsUInt32(), Vector256<uint>.Zero)).AsSingle()));
}
