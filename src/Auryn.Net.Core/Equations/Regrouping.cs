namespace Auryn.Net;

/// <summary>
/// Rewrites expressions so that the host does what it can: constants that meet are joined, and a division by one
/// becomes a product. Sums are not multiplied out, since that would lose digits.
/// </summary>
internal sealed class Regrouping
{
    private readonly Dictionary<ulong, Expr> done = [];

    public Expr Apply(Expr node)
    {
        if (node.IsKnown)
        {
            return node;
        }

        if (!done.TryGetValue(node.Fingerprint, out Expr? result))
        {
            result = LongTimes.Rewrite(node, Apply) ?? Regroup(node);
            done[node.Fingerprint] = result;
        }

        return result;
    }

    private static Expr Scale(Expr factor, Expr value) =>
        value.Operation switch
        {
            Operation.Negate => Scale(-factor, value.Left),
            Operation.Multiply when Joins(factor, value.Left) => factor * value.Left * value.Right,
            _ => factor * value,
        };

    private static Expr Shift(Expr offset, Expr value) =>
        value.Operation switch
        {
            Operation.Negate => offset - value.Left,
            Operation.Add when Joins(offset, value.Left) => offset + value.Left + value.Right,
            Operation.Subtract when Joins(offset, value.Left) => offset + value.Left - value.Right,
            _ => offset + value,
        };

    private static bool Joins(Expr known, Expr other) => (known.Varies | other.Varies) <= Varies.PerStep;

    private Expr Regroup(Expr node)
    {
        // 41 * (1/41) is less than 1, which these would turn into another whole number or answer.
        bool isSharp = node.Operation is Operation.Floor or Operation.Modulo or Operation.AtLeast or Operation.Equal;
        Expr[] operands = Array.ConvertAll(node.Operands, operand => isSharp ? KeepQuotient(operand) : Apply(operand));
        return (node.Operation, operands) switch
        {
            (Operation.Multiply, [{ IsKnown: true } factor, var value]) => Scale(factor, value),
            (Operation.Multiply, [var value, { IsKnown: true } factor]) => Scale(factor, value),
            (Operation.Divide, [var value, { IsKnown: true } divisor]) => Scale(1 / divisor, value),
            (Operation.Add, [{ IsKnown: true } offset, var value]) => Shift(offset, value),
            (Operation.Add, [var value, { IsKnown: true } offset]) => Shift(offset, value),
            (Operation.Subtract, [var value, { IsKnown: true } offset]) => Shift(-offset, value),
            _ => node.With(operands),
        };
    }

    private Expr KeepQuotient(Expr node) =>
        node.Operation == Operation.Divide ? Apply(node.Left) / Apply(node.Right) : Apply(node);
}
