namespace Auryn.Net;

/// <summary>
/// Keeps the time's digits where it meets a value that differs between neurons. Such a term is computed in lanes, and
/// after a day a float's times are 8 ms apart. So whole turns leave a phase before it becomes a float, and the two
/// sides of a difference come as two floats each.
/// </summary>
internal static class LongTimes
{
    private const double Turn = 2 * Math.PI;
    private const int DeepestSum = 8;
    private const int FloatBits = 24;

    /// <summary>The node in a form that keeps the digits, or null if it needs none.</summary>
    /// <param name="node">A node that is computed in lanes.</param>
    /// <param name="rewrite">What becomes of the parts that stay.</param>
    public static Expr? Rewrite(Expr node, Func<Expr, Expr> rewrite)
    {
        if (node.Operation is Operation.Sin or Operation.Cos && node.Varies.HasFlag(Varies.PerStep))
        {
            return Wave(node, rewrite);
        }

        if (node.Varies != (Varies.PerNeuron | Varies.PerStep) || !Array.TrueForAll(node.Operands, x => x.IsKnown))
        {
            return null;
        }

        return node.Operation switch
        {
            Operation.Add => Difference(node.Left, -node.Right),
            Operation.Subtract => Difference(node.Left, node.Right),
            Operation.Greater or Operation.AtLeast or Operation.Equal => node.With([
                Difference(node.Left, node.Right),
                0,
            ]),
            _ => null,
        };
    }

    private static Expr Difference(Expr left, Expr right) =>
        Leading(left, FloatBits) - Leading(right, FloatBits) + (Trailing(left) - Trailing(right));

    private static Expr Leading(Expr x, int bits) => Expr.Of(Operation.Leading, x, bits);

    private static Expr Trailing(Expr x) =>
        Expr.Where(Expr.Of(Operation.Greater, 1e38, Expr.Of(Operation.Abs, x)), x - Leading(x, FloatBits), 0);

    private static Expr Wave(Expr node, Func<Expr, Expr> rewrite)
    {
        Expr shared = 0;
        Expr own = 0;
        Expr inLanes = 0;
        foreach ((Expr factor, Expr part) in Summands(1, node.Left, DeepestSum))
        {
            Expr whole = factor * part;
            if (whole.Varies <= Varies.PerNeuron)
            {
                own += whole;
            }
            else if (whole.IsKnown)
            {
                shared += whole;
            }
            else
            {
                inLanes += part.IsKnown ? Turn * FractionOfProduct(factor / Turn, part) : rewrite(whole);
            }
        }

        if (!inLanes.Is(0))
        {
            return node.With([
                Expr.Of(Operation.Modulo, shared, Turn) + Expr.Of(Operation.Modulo, own, Turn) + inLanes,
            ]);
        }

        // The host has both angles, so the lanes need no sine at all.
        shared += node.Operation == Operation.Cos ? Turn / 4 : 0;
        return (Expr.Of(Operation.Sin, shared) * Expr.Of(Operation.Cos, own))
            + (Expr.Of(Operation.Cos, shared) * Expr.Of(Operation.Sin, own));
    }

    /// <summary>A sum as parts, each with a factor that does not change in time.</summary>
    private static IEnumerable<(Expr Factor, Expr Part)> Summands(Expr factor, Expr sum, int depth)
    {
        if (depth-- == 0 || sum.IsKnown || !sum.Varies.HasFlag(Varies.PerStep))
        {
            return [(factor, sum)];
        }

        return (sum.Operation, sum.Operands) switch
        {
            (Operation.Negate, [var a]) => Summands(-factor, a, depth),
            (Operation.Add, [var a, var b]) => Summands(factor, a, depth).Concat(Summands(factor, b, depth)),
            (Operation.Subtract, [var a, var b]) => Summands(factor, a, depth).Concat(Summands(-factor, b, depth)),
            (Operation.Multiply, [{ Varies: <= Varies.PerNeuron } a, var b]) => Summands(factor * a, b, depth),
            (Operation.Multiply, [var a, { Varies: <= Varies.PerNeuron } b]) => Summands(factor * b, a, depth),
            (Operation.Divide, [var a, { Varies: <= Varies.PerNeuron } b]) => Summands(factor / b, a, depth),
            _ => [(factor, sum)],
        };
    }

    /// <summary><c>a * b</c> less whole numbers. Pieces of 12 bits have exact products.</summary>
    private static Expr FractionOfProduct(Expr a, Expr b)
    {
        Expr aHigh = Leading(a, FloatBits / 2);
        Expr bHigh = Leading(b, FloatBits / 2);
        Expr aMiddle = Leading(a, FloatBits) - aHigh;
        Expr bMiddle = Leading(b, FloatBits) - bHigh;
        Expr aLow = a - aHigh - aMiddle;
        Expr bLow = b - bHigh - bMiddle;
        Expr large = Fraction(aHigh * bHigh) + Fraction(aHigh * bMiddle) + Fraction(aMiddle * bHigh);
        return large + (aHigh * bLow) + (aLow * bHigh) + ((a - aHigh) * (b - bHigh));
    }

    private static Expr Fraction(Expr x) => x - Expr.Of(Operation.Floor, x);
}
