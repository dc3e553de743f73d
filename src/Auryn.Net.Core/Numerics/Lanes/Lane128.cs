using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Four floats, on SSE or NEON.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct Lane128(Vector128<float> value) : ICpuLane<Lane128>
{
    public readonly Vector128<float> Value = value;

    public static int Width => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lane128(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator +(Lane128 left, Lane128 right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator -(Lane128 left, Lane128 right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator *(Lane128 left, Lane128 right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator /(Lane128 left, Lane128 right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 operator -(Lane128 value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane128> operator <(Lane128 left, Lane128 right) =>
        new(new(Vector128.LessThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane128> operator >(Lane128 left, Lane128 right) =>
        new(new(Vector128.GreaterThan(left.Value, right.Value)));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Select(Mask<Lane128> condition, Lane128 whenTrue, Lane128 whenFalse) =>
        new(
            Sse41.IsSupported
                ? Sse41.BlendVariable(whenFalse.Value, whenTrue.Value, condition.Bits.Value)
                : Vector128.ConditionalSelect(condition.Bits.Value, whenTrue.Value, whenFalse.Value)
        );

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Min(Lane128 bound, Lane128 value) => new(Vector128.MinNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Max(Lane128 bound, Lane128 value) => new(Vector128.MaxNative(bound.Value, value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Sqrt(Lane128 value) => new(Vector128.Sqrt(value.Value));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 FromBits(uint bits) => new(Vector128.Create(bits).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 And(Lane128 left, Lane128 right) => new(left.Value & right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Or(Lane128 left, Lane128 right) => new(left.Value | right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Xor(Lane128 left, Lane128 right) => new(left.Value ^ right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 AddBits(Lane128 left, Lane128 right) =>
        new((left.Value.AsUInt32() + right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 MultiplyBits(Lane128 left, Lane128 right) =>
        new((left.Value.AsUInt32() * right.Value.AsUInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 ShiftLeft(Lane128 bits, int count) => new((bits.Value.AsUInt32() << count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 ShiftRight(Lane128 bits, int count) => new((bits.Value.AsUInt32() >>> count).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lane128 IntegerToFloat(Lane128 bits) => new(Vector128.ConvertToSingle(bits.Value.AsInt32()));

    [MethodImpl(AggressiveInlining)]
    public static Lane128 CountUp(Lane128 bits, Mask<Lane128> mask) =>
        new((bits.Value.AsInt32() - mask.Bits.Value.AsInt32()).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane128> Not(Mask<Lane128> mask) => new(new(~mask.Bits.Value));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Mask<Lane128> mask) => ToBits(mask) != 0;

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Load(void* source) => new(Vector128.Load((float*)source));

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, Lane128 value) => value.Value.Store(destination);

    [MethodImpl(AggressiveInlining)]
    public static Lane128 Gather<TIndex>(float* table, TIndex* indices)
        where TIndex : unmanaged =>
        new(
            Vector128.Create(
                table[Indices.At(indices, 0)],
                table[Indices.At(indices, 1)],
                table[Indices.At(indices, 2)],
                table[Indices.At(indices, 3)]
            )
        );

    [MethodImpl(AggressiveInlining)]
    public static float First(Lane128 value) => value.Value.ToScalar();

    [MethodImpl(AggressiveInlining)]
    public static uint ToBits(Mask<Lane128> mask) => mask.Bits.Value.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane128> HasBit(Lane128 bits, int bit) =>
        Sse41.IsSupported ? new(ShiftLeft(bits, 31 - bit)) : ShareBits(bits, FromBits(1u << bit));

    [MethodImpl(AggressiveInlining)]
    public static Mask<Lane128> ShareBits(Lane128 left, Lane128 right) =>
        new(new((~Vector128.Equals(left.Value.AsUInt32() & right.Value.AsUInt32(), Vector128<uint>.Zero)).AsSingle()));
}
