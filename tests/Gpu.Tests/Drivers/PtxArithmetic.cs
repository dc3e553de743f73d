namespace Auryn.Net.Gpu.Interpreter;

/// <summary>The PTX instructions that work on registers alone. One that is not listed fails the test.</summary>
internal static class PtxArithmetic
{
    /// <summary>A register of 32 bits keeps its upper half clear, and a predicate is 0 or 1.</summary>
    public static Action<ulong[]> Decode(string name, int[] operands)
    {
        (int d, int a, int b, int c) = (
            operands[0],
            operands[1],
            operands.ElementAtOrDefault(2),
            operands.ElementAtOrDefault(3)
        );
        ulong mask = name.EndsWith("64", StringComparison.Ordinal) ? ulong.MaxValue : uint.MaxValue;
        return name switch
        {
            "mov.b16" or "mov.b32" or "mov.b64" or "mov.f32" or "mov.pred" => r => r[d] = r[a] & mask,
            "selp.b32" or "selp.b64" => r => r[d] = (r[c] != 0 ? r[a] : r[b]) & mask,
            "add.s32" or "add.u32" or "add.s64" or "add.u64" => r => r[d] = (r[a] + r[b]) & mask,
            "sub.s32" or "sub.s64" => r => r[d] = (r[a] - r[b]) & mask,
            "neg.s32" => r => r[d] = (0 - r[a]) & mask,
            "mul.lo.s32" or "mul.lo.s64" => r => r[d] = (r[a] * r[b]) & mask,
            "mul.wide.u32" => r => r[d] = (ulong)(uint)r[a] * (uint)r[b],
            "mad.lo.u64" => r => r[d] = (r[a] * r[b]) + r[c],
            "rem.s32" => r => r[d] = (uint)((int)r[a] % (int)r[b]),
            "div.s32" => r => r[d] = (uint)((int)r[a] / (int)r[b]),
            "max.s32" => r => r[d] = (uint)Math.Max((int)r[a], (int)r[b]),
            "min.s32" => r => r[d] = (uint)Math.Min((int)r[a], (int)r[b]),
            "min.s64" => r => r[d] = (ulong)Math.Min((long)r[a], (long)r[b]),
            "and.b32" or "and.b64" or "and.pred" => r => r[d] = r[a] & r[b] & mask,
            "or.b32" or "or.b64" or "or.pred" => r => r[d] = (r[a] | r[b]) & mask,
            "xor.b32" or "xor.b64" => r => r[d] = (r[a] ^ r[b]) & mask,
            "not.pred" => r => r[d] = r[a] ^ 1,

            // Unlike .NET, PTX does not wrap the distance of a shift.
            "shl.b32" or "shl.b64" => r => r[d] = (uint)r[b] > 63 ? 0 : (r[a] << (int)r[b]) & mask,
            "shr.u32" or "shr.u64" => r => r[d] = (uint)r[b] > 63 ? 0 : (r[a] & mask) >> (int)r[b],
            "shr.s32" => r => r[d] = (uint)((int)r[a] >> (int)Math.Min((uint)r[b], 31)),
            "shr.s64" => r => r[d] = (ulong)((long)r[a] >> (int)Math.Min((uint)r[b], 63)),
            "cvt.s32.s64" or "cvt.u32.u64" or "cvt.u64.u32" => r => r[d] = (uint)r[a],
            "cvt.s32.u16" => r => r[d] = (ushort)r[a],
            "cvt.s64.s32" => r => r[d] = (ulong)(int)r[a],
            "cvt.rn.f32.s32" => r => r[d] = Bits((int)r[a]),
            "add.rn.f32" => r => r[d] = Bits(Float(r[a]) + Float(r[b])),
            "sub.rn.f32" => r => r[d] = Bits(Float(r[a]) - Float(r[b])),
            "mul.rn.f32" => r => r[d] = Bits(Float(r[a]) * Float(r[b])),
            "div.rn.f32" => r => r[d] = Bits(Float(r[a]) / Float(r[b])),
            "rcp.rn.f32" => r => r[d] = Bits(1 / Float(r[a])),
            "sqrt.rn.f32" => r => r[d] = Bits(MathF.Sqrt(Float(r[a]))),
            "neg.f32" => r => r[d] = Bits(-Float(r[a])),
            "abs.f32" => r => r[d] = Bits(MathF.Abs(Float(r[a]))),

            // Only a user's model has doubles.
            "mov.f64" => r => r[d] = r[a],
            "cvt.rn.f64.s32" => r => r[d] = BitConverter.DoubleToUInt64Bits((int)r[a]),
            "cvt.rn.f32.f64" => r => r[d] = Bits((float)BitConverter.UInt64BitsToDouble(r[a])),
            "mul.rn.f64" => r =>
                r[d] = BitConverter.DoubleToUInt64Bits(
                    BitConverter.UInt64BitsToDouble(r[a]) * BitConverter.UInt64BitsToDouble(r[b])
                ),
            _ when name.StartsWith("setp.", StringComparison.Ordinal) => Comparison(name.Split('.'), d, a, b, c),
            _ => throw new NotSupportedException($"{name} is not interpreted."),
        };
    }

    /// <summary>What an atomic operation leaves in memory. Only those on 32-bit integers are allowed.</summary>
    public static Func<int, int, int> Atomic(string name) =>
        name.Split('.').Skip(1).Except(["shared", "global"]).ToArray() switch
        {
            ["or", "b32"] => (before, value) => before | value,
            ["add", "s32" or "u32"] => (before, value) => before + value,
            ["max", "s32"] => Math.Max,
            ["exch", "b32"] => (_, value) => value,
            _ => throw new NotSupportedException($"{name} is not interpreted."),
        };

    private static Action<ulong[]> Comparison(string[] name, int d, int a, int b, int c)
    {
        const int Less = 1,
            Equal = 2,
            Greater = 4,
            Unordered = 8;
        int accepted =
            (name[1].EndsWith('u') ? Unordered : 0)
            | name[1].TrimEnd('u') switch
            {
                "eq" => Equal,
                "ne" => Less | Greater,
                "lt" or "lo" => Less,
                "le" or "ls" => Less | Equal,
                "gt" or "hi" => Greater,
                "ge" or "hs" => Greater | Equal,
                _ => throw new NotSupportedException($"setp.{name[1]} is not interpreted."),
            };
        ulong Holds(bool less, bool equal, bool greater) =>
            (
                accepted
                & (
                    less ? Less
                    : equal ? Equal
                    : greater ? Greater
                    : Unordered
                )
            ) != 0
                ? 1u
                : 0;
        return name[2..] switch
        {
            ["f32"] => r =>
                r[d] = Holds(Float(r[a]) < Float(r[b]), Float(r[a]) == Float(r[b]), Float(r[a]) > Float(r[b])),
            ["s32"] => r => r[d] = Holds((int)r[a] < (int)r[b], (int)r[a] == (int)r[b], true),
            ["or", "s32"] => r => r[d] = Holds((int)r[a] < (int)r[b], (int)r[a] == (int)r[b], true) | r[c],
            ["u32"] => r => r[d] = Holds((uint)r[a] < (uint)r[b], (uint)r[a] == (uint)r[b], true),
            ["s64"] => r => r[d] = Holds((long)r[a] < (long)r[b], r[a] == r[b], true),
            ["u64"] => r => r[d] = Holds(r[a] < r[b], r[a] == r[b], true),
            _ => throw new NotSupportedException($"{string.Join('.', name)} is not interpreted."),
        };
    }

    private static float Float(ulong bits) => BitConverter.UInt32BitsToSingle((uint)bits);

    private static ulong Bits(float value) => BitConverter.SingleToUInt32Bits(value);
}
