namespace Auryn.Net;

/// <summary>What an instruction of lane code does: the members of <see cref="ILane{T}"/>, and three sources.</summary>
internal enum LaneOp
{
    /// <summary>The bits that the instruction holds.</summary>
    Literal,

    /// <summary>One of the numbers that the host works out.</summary>
    Slot,
    Read,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Less,
    Greater,
    Select,
    Min,
    Max,
    Sqrt,
    And,
    Or,
    Xor,
    AddBits,
    MultiplyBits,
    ShiftLeft,
    ShiftRight,
    IntegerToFloat,
    CountUp,
    Not,
}

/// <summary>
/// Where lane code reads or writes: a method or property of its state's interface by name, with its index if it takes
/// one. An indexer is named <c>Item</c>.
/// </summary>
internal sealed record LanePort(string Member, int? Index = null)
{
    public static LanePort Variable(int index) => new("Item", index);
}

/// <summary>A value in lane code that is being traced.</summary>
internal sealed class LaneNode(LaneOp op, LaneNode[] operands, uint immediate = 0, LanePort? port = null)
{
    public LaneOp Op => op;

    public LaneNode[] Operands => operands;

    /// <summary>A literal's bits, a slot's index or a shift's count.</summary>
    public uint Immediate => immediate;

    public LanePort? Port => port;
}

/// <summary>
/// A lane that computes nothing and notes what is asked of it. Running code that is generic over lanes with it gives a
/// <see cref="LaneProgram"/>, so generated code needs no second copy of any function or model.
/// </summary>
internal readonly struct TracedLane(LaneNode node) : ILane<TracedLane>
{
    private readonly LaneNode? traced = node;

    /// <summary>The default, which a mask that holds nowhere has, is 0.</summary>
    public LaneNode Node => traced ?? new(LaneOp.Literal, []);

    public static implicit operator TracedLane(float value) => FromBits(BitConverter.SingleToUInt32Bits(value));

    public static TracedLane operator +(TracedLane left, TracedLane right) => Of(LaneOp.Add, left, right);

    public static TracedLane operator -(TracedLane left, TracedLane right) => Of(LaneOp.Subtract, left, right);

    public static TracedLane operator *(TracedLane left, TracedLane right) => Of(LaneOp.Multiply, left, right);

    public static TracedLane operator /(TracedLane left, TracedLane right) => Of(LaneOp.Divide, left, right);

    public static TracedLane operator -(TracedLane value) => new(new(LaneOp.Negate, [value.Node]));

    public static Mask<TracedLane> operator <(TracedLane left, TracedLane right) => new(Of(LaneOp.Less, left, right));

    public static Mask<TracedLane> operator >(TracedLane left, TracedLane right) =>
        new(Of(LaneOp.Greater, left, right));

    public static TracedLane Read(LanePort port) => new(new(LaneOp.Read, [], port: port));

    public static TracedLane Slot(int index) => new(new(LaneOp.Slot, [], (uint)index));

    public static TracedLane Select(Mask<TracedLane> condition, TracedLane whenTrue, TracedLane whenFalse) =>
        new(new(LaneOp.Select, [condition.Bits.Node, whenTrue.Node, whenFalse.Node]));

    public static TracedLane Min(TracedLane bound, TracedLane value) => Of(LaneOp.Min, bound, value);

    public static TracedLane Max(TracedLane bound, TracedLane value) => Of(LaneOp.Max, bound, value);

    public static TracedLane Sqrt(TracedLane value) => new(new(LaneOp.Sqrt, [value.Node]));

    public static TracedLane FromBits(uint bits) => new(new(LaneOp.Literal, [], bits));

    public static TracedLane And(TracedLane left, TracedLane right) => Of(LaneOp.And, left, right);

    public static TracedLane Or(TracedLane left, TracedLane right) => Of(LaneOp.Or, left, right);

    public static TracedLane Xor(TracedLane left, TracedLane right) => Of(LaneOp.Xor, left, right);

    public static TracedLane AddBits(TracedLane left, TracedLane right) => Of(LaneOp.AddBits, left, right);

    public static TracedLane MultiplyBits(TracedLane left, TracedLane right) => Of(LaneOp.MultiplyBits, left, right);

    public static TracedLane ShiftLeft(TracedLane bits, int count) =>
        new(new(LaneOp.ShiftLeft, [bits.Node], (uint)count));

    public static TracedLane ShiftRight(TracedLane bits, int count) =>
        new(new(LaneOp.ShiftRight, [bits.Node], (uint)count));

    public static TracedLane IntegerToFloat(TracedLane bits) => new(new(LaneOp.IntegerToFloat, [bits.Node]));

    public static TracedLane CountUp(TracedLane bits, Mask<TracedLane> mask) => Of(LaneOp.CountUp, bits, mask.Bits);

    public static Mask<TracedLane> Not(Mask<TracedLane> mask) => new(new(new(LaneOp.Not, [mask.Bits.Node])));

    public static bool Any(Mask<TracedLane> mask) =>
        throw new NotSupportedException("Code that branches on a lane cannot be traced.");

    private static TracedLane Of(LaneOp op, TracedLane left, TracedLane right) => new(new(op, [left.Node, right.Node]));
}
