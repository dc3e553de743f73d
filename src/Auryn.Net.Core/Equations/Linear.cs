namespace Auryn.Net;

/// <summary>An expression as <c>Slope * x + Offset</c>, where x is in neither.</summary>
internal sealed record Linear(Expr Slope, Expr Offset)
{
    /// <summary>Splits an expression by one of its symbols or random draws; null if it is not linear in that.</summary>
    public static Linear? In(Expr expression, Expr unknown) => new Splitter(unknown, isStrict: true).Split(expression);

    /// <summary>The slope of those summands that are linear in a symbol.</summary>
    public static Expr PartIn(Expr expression, Expr unknown) =>
        new Splitter(unknown, isStrict: false).Split(expression)!.Slope;

    private bool IsFlat => Slope.Is(0);

    private sealed class Splitter(Expr unknown, bool isStrict)
    {
        private readonly Dictionary<Expr, Linear?> done = [];

        public Linear? Split(Expr node)
        {
            if (!done.TryGetValue(node, out Linear? split))
            {
                split = SplitNew(node) ?? (isStrict ? null : new(0, node));
                done[node] = split;
            }

            return split;
        }

        private static Linear? Combine(Operation operation, Linear[] parts) =>
            (operation, parts) switch
            {
                (Operation.Negate, [var a]) => new(-a.Slope, -a.Offset),
                (Operation.Add, [var a, var b]) => new(a.Slope + b.Slope, a.Offset + b.Offset),
                (Operation.Subtract, [var a, var b]) => new(a.Slope - b.Slope, a.Offset - b.Offset),
                (Operation.Multiply, [{ IsFlat: true } a, var b]) => new(a.Offset * b.Slope, a.Offset * b.Offset),
                (Operation.Multiply, [var a, { IsFlat: true } b]) => new(a.Slope * b.Offset, a.Offset * b.Offset),
                (Operation.Divide, [var a, { IsFlat: true } b]) => new(a.Slope / b.Offset, a.Offset / b.Offset),
                (Operation.Where, [{ IsFlat: true } condition, var a, var b]) => new(
                    Expr.Where(condition.Offset, a.Slope, b.Slope),
                    Expr.Where(condition.Offset, a.Offset, b.Offset)
                ),
                _ => null,
            };

        private Linear? SplitNew(Expr node)
        {
            if (node.Fingerprint == unknown.Fingerprint)
            {
                return new(1, 0);
            }

            Linear?[] parts = Array.ConvertAll(node.Operands, Split);
            if (parts.Contains(null))
            {
                return null;
            }

            return Array.TrueForAll(parts, part => part!.IsFlat)
                ? new(0, node.With([.. parts.Select(part => part!.Offset)]))
                : Combine(node.Operation, parts!);
        }
    }
}
