using System.Numerics;

namespace Auryn.Net;

/// <summary><see cref="Arithmetic"/> for a vector of cases at a time, with the same values.</summary>
internal static class BulkArithmetic
{
    /// <summary>Applies an operation to as many of the operands as it has.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Apply(
        Expr node,
        ReadOnlySpan<Vector<double>> a,
        ReadOnlySpan<Vector<double>> b,
        ReadOnlySpan<Vector<double>> c,
        Span<Vector<double>> result
    )
    {
        Operation operation = node.Operation;
        bool isSquare = operation == Operation.Power && node.Right.Is(2);
        for (int at = 0; at < result.Length; at++)
        {
            Vector<double> x = a[at];
            Vector<double> y = b[at];
            result[at] = operation switch
            {
                Operation.Negate => -x,
                Operation.Add => x + y,
                Operation.Subtract => x - y,
                Operation.Multiply => x * y,
                Operation.Divide => x / y,
                Operation.Modulo when AreSmallAndWhole(x) && AreSmallAndWhole(y) => x - (y * Vector.Floor(x / y)),
                Operation.Power when isSquare => x * x,
                Operation.Greater => OneWhere(Vector.GreaterThan(x, y)),
                Operation.AtLeast => OneWhere(Vector.GreaterThanOrEqual(x, y)),
                Operation.Equal => OneWhere(Vector.Equals(x, y)),
                Operation.And => OneWhere(~(IsZero(x) | IsZero(y))),
                Operation.Or => OneWhere(~(IsZero(x) & IsZero(y))),
                Operation.Not => OneWhere(IsZero(x)),
                Operation.Where => Vector.ConditionalSelect(IsZero(x), c[at], y),
                Operation.Min => Vector.Min(x, y),
                Operation.Max => Vector.Max(x, y),
                Operation.Exp => DoubleMath.Exp(x),
                Operation.Sqrt => Vector.SquareRoot(x),
                Operation.Sin => DoubleMath.Sin(x),
                Operation.Cos => DoubleMath.Cos(x),
                Operation.Abs => Vector.Abs(x),
                Operation.Floor => Vector.Floor(x),
                _ => OneByOne(node, x, y),
            };
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<long> IsZero(Vector<double> x) => Vector.Equals(x, Vector<double>.Zero);

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> OneWhere(Vector<long> holds) => Vector.AsVectorDouble(holds) & Vector<double>.One;

    [MethodImpl(AggressiveInlining)]
    private static bool AreSmallAndWhole(Vector<double> x) =>
        Vector.Floor(x) == x && Vector.LessThanAll(Vector.Abs(x), new(uint.MaxValue));

    [MethodImpl(AggressiveOptimization)]
    private static Vector<double> OneByOne(Expr node, Vector<double> x, Vector<double> y)
    {
        Span<double> values = stackalloc double[Vector<double>.Count];
        for (int at = 0; at < values.Length; at++)
        {
            values[at] = node.Series?.At(x[at]) ?? Arithmetic.Apply(node.Operation, x[at], y[at], 0);
        }

        return new(values);
    }
}
