namespace Auryn.Net;

/// <summary>What .NET's vector types call each operation of lane code.</summary>
internal static class VectorFunctions
{
    /// <summary>
    /// The vector function for an operation, and the type of its elements. It is the operator where there is one: the
    /// function of that name is a wrapper, and the JIT inlines only so many.
    /// </summary>
    public static (string Name, Type Element) Of(LaneOp op) =>
        op switch
        {
            LaneOp.Add => ("op_Addition", typeof(float)),
            LaneOp.Subtract => ("op_Subtraction", typeof(float)),
            LaneOp.Multiply => ("op_Multiply", typeof(float)),
            LaneOp.Divide => ("op_Division", typeof(float)),
            LaneOp.Negate => ("op_UnaryNegation", typeof(float)),
            LaneOp.Xor => ("op_ExclusiveOr", typeof(float)),
            LaneOp.Less => ("LessThan", typeof(float)),
            LaneOp.Greater => ("GreaterThan", typeof(float)),
            LaneOp.Select => ("ConditionalSelect", typeof(float)),
            LaneOp.Min or LaneOp.Max => ($"{op}Native", typeof(float)),
            LaneOp.And or LaneOp.Or => ($"op_Bitwise{op}", typeof(float)),
            LaneOp.Not => ("op_OnesComplement", typeof(float)),
            LaneOp.AddBits => ("op_Addition", typeof(int)),
            LaneOp.MultiplyBits => ("op_Multiply", typeof(int)),
            LaneOp.CountUp => ("op_Subtraction", typeof(int)),
            LaneOp.ShiftLeft => ("op_LeftShift", typeof(int)),
            LaneOp.ShiftRight => ("op_UnsignedRightShift", typeof(int)),
            LaneOp.IntegerToFloat => ("ConvertToSingle", typeof(int)),
            _ => (op.ToString(), typeof(float)),
        };
}
