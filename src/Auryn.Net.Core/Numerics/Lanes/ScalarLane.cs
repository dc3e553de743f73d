namespace Auryn.Net;

/// <summary>One float: a GPU thread, the tail of a row, or a CPU without vector instructions.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct ScalarLane(float value) : ICpuLane<ScalarLane>
{
    public readonly float Value = value;

    public static int Width => 1;

    public uint Bits => (uint)BitConverter.SingleToInt32Bits(Value);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ScalarLane(float value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator +(ScalarLane left, ScalarLane right) => new(left.Value + right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane left, ScalarLane right) => new(left.Value - right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator *(ScalarLane left, ScalarLane right) => new(left.Value * right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator /(ScalarLane left, ScalarLane right) => new(left.Value / right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane operator -(ScalarLane value) => new(-value.Value);

    [MethodImpl(AggressiveInlining)]
    public static Mask<ScalarLane> operator <(ScalarLane left, ScalarLane right) => Flag(left.Value < right.Value);

    [MethodImpl(AggressiveInlining)]
    public static Mask<ScalarLane> operator >(ScalarLane left, ScalarLane right) => Flag(left.Value > right.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Select(Mask<ScalarLane> condition, ScalarLane whenTrue, ScalarLane whenFalse) =>
        new(Any(condition) ? whenTrue.Value : whenFalse.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Min(ScalarLane bound, ScalarLane value) =>
        new(bound.Value < value.Value ? bound.Value : value.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Max(ScalarLane bound, ScalarLane value) =>
        new(bound.Value > value.Value ? bound.Value : value.Value);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Sqrt(ScalarLane value) => new(MathF.Sqrt(value.Value));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane FromBits(uint bits) => new(BitConverter.Int32BitsToSingle((int)bits));

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane And(ScalarLane left, ScalarLane right) => FromBits(left.Bits & right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Or(ScalarLane left, ScalarLane right) => FromBits(left.Bits | right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Xor(ScalarLane left, ScalarLane right) => FromBits(left.Bits ^ right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane AddBits(ScalarLane left, ScalarLane right) => FromBits(left.Bits + right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane MultiplyBits(ScalarLane left, ScalarLane right) => FromBits(left.Bits * right.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane ShiftLeft(ScalarLane bits, int count) => FromBits(bits.Bits << count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane ShiftRight(ScalarLane bits, int count) => FromBits(bits.Bits >> count);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane IntegerToFloat(ScalarLane bits) => new((int)bits.Bits);

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane CountUp(ScalarLane bits, Mask<ScalarLane> mask) =>
        FromBits(bits.Bits + (Any(mask) ? 1u : 0u));

    [MethodImpl(AggressiveInlining)]
    public static Mask<ScalarLane> Not(Mask<ScalarLane> mask) => Flag(!Any(mask));

    [MethodImpl(AggressiveInlining)]
    public static bool Any(Mask<ScalarLane> mask) => mask.Bits.Value > 0f;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Load(void* source) => new(*(float*)source);

    [MethodImpl(AggressiveInlining)]
    public static void Store(float* destination, ScalarLane value) => *destination = value.Value;

    [MethodImpl(AggressiveInlining)]
    public static ScalarLane Gather<TIndex>(float* table, TIndex* indices)
        where TIndex : unmanaged => new(table[Indices.At(indices, 0)]);

    [MethodImpl(AggressiveInlining)]
    public static float First(ScalarLane value) => value.Value;

    [MethodImpl(AggressiveInlining)]
    public static uint ToBits(Mask<ScalarLane> mask) => Any(mask) ? 1u : 0u;

    [MethodImpl(AggressiveInlining)]
    public static Mask<ScalarLane> HasBit(ScalarLane bits, int bit) => ShareBits(bits, FromBits(1u << bit));

    [MethodImpl(AggressiveInlining)]
    public static Mask<ScalarLane> ShareBits(ScalarLane left, ScalarLane right) => Flag((left.Bits & right.Bits) != 0);

    [MethodImpl(AggressiveInlining)]
    private static Mask<ScalarLane> Flag(bool holds) => new(new(holds ? 1f : 0f));
}
