namespace Auryn.Net;

/// <summary>What each operation means, in double precision. The lane code is tested against this.</summary>
internal static class Arithmetic
{
    /// <summary>Applies an operation to as many of the operands as it has.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Apply(Operation operation, double a, double b, double c) =>
        operation switch
        {
            Operation.Negate => -a,
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Modulo => Modulo(a, b),
            Operation.Power => DoubleMath.Pow(a, b),
            Operation.Greater => a > b ? 1 : 0,
            Operation.AtLeast => a >= b ? 1 : 0,
            Operation.Equal => a == b ? 1 : 0,
            Operation.And => a != 0 && b != 0 ? 1 : 0,
            Operation.Or => a != 0 || b != 0 ? 1 : 0,
            Operation.Not => a == 0 ? 1 : 0,
            Operation.Where => a != 0 ? b : c,
            Operation.Min => Math.Min(a, b),
            Operation.Max => Math.Max(a, b),
            Operation.Exp => DoubleMath.Exp(a),
            Operation.Log => DoubleMath.Log(a),
            Operation.Sqrt => Math.Sqrt(a),
            Operation.Sin => DoubleMath.Sin(a),
            Operation.Cos => DoubleMath.Cos(a),
            Operation.Tanh => DoubleMath.Tanh(a),
            Operation.Abs => Math.Abs(a),
            Operation.Floor => Math.Floor(a),
            Operation.Exprel => DoubleMath.Exprel(a),
            Operation.Leading => Leading(a, (int)b),
            Operation.Below => Math.Min(MathF.BitDecrement((float)a), (float)a - LaneMath.Tiny),
            _ => throw new InvalidOperationException($"{operation} has no value of its own."),
        };

    /// <summary>As in Python, the result has the sign of the divisor.</summary>
    private static double Modulo(double a, double b)
    {
        double remainder = a % b;
        return remainder != 0 && (remainder < 0) != (b < 0) ? remainder + b : remainder;
    }

    private static double Leading(double a, int bits) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) & (-1L << (53 - bits)));
}
