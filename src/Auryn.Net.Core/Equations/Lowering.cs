namespace Auryn.Net;

/// <summary>
/// Turns resolved expressions into traced lanes. What the host can work out becomes a slot or, if it differs between
/// neurons, a column.
/// </summary>
/// <param name="read">The lane of a variable, of a random draw, or of a value that is fixed per neuron.</param>
internal sealed class Lowering(Func<Expr, TracedLane> read)
{
    private readonly Regrouping regrouping = new();
    private readonly Dictionary<ulong, TracedLane> values = [];
    private readonly Dictionary<ulong, Mask<TracedLane>> conditions = [];
    private readonly List<Expr> slots = [];

    /// <summary>What each slot holds. Those that vary per step must be worked out again for each.</summary>
    public IReadOnlyList<Expr> Slots => slots;

    public TracedLane Value(Expr expression) => ValueOf(regrouping.Apply(expression));

    public Mask<TracedLane> Condition(Expr expression) => ConditionOf(regrouping.Apply(expression));

    /// <summary><c>variable + increment</c>, as one product if the increment is a multiple of it.</summary>
    public TracedLane Advanced(Expr variable, Expr increment)
    {
        Expr step = regrouping.Apply(increment);
        bool isDecay =
            step is { Operation: Operation.Multiply, Left.IsKnown: true }
            && step.Right.Fingerprint == variable.Fingerprint;
        return ValueOf(isDecay ? (1 + step.Left) * variable : variable + step);
    }

    private static Mask<TracedLane> IsZero(TracedLane x) => LaneMath.Abs(x) < LaneMath.Tiny;

    private static TracedLane WholePower(TracedLane x, int power)
    {
        if (power <= 1)
        {
            return x;
        }

        TracedLane root = WholePower(x, power / 2);
        return power % 2 == 0 ? root * root : root * root * x;
    }

    private TracedLane ValueOf(Expr node)
    {
        if (!values.TryGetValue(node.Fingerprint, out TracedLane value))
        {
            value = node switch
            {
                { Operation: Operation.Number } => (float)node.Number,
                { Varies: Varies.Never or Varies.PerStep } => NewSlot(node),
                { Varies: Varies.PerNeuron } or { Operands: [] } => read(node),
                { IsCondition: true } => TracedLane.Select(ConditionOf(node), 1f, 0f),
                { Operation: Operation.Where } => TracedLane.Select(
                    ConditionOf(node.Left),
                    ValueOf(node.Right),
                    ValueOf(node.Operands[2])
                ),
                { Operation: Operation.Power } => Power(node.Left, node.Right),
                { Operands: [var operand] } => Apply(node.Operation, ValueOf(operand)),
                _ => Apply(node),
            };
            values[node.Fingerprint] = value;
        }

        return value;
    }

    private TracedLane NewSlot(Expr known)
    {
        slots.Add(known);
        return TracedLane.Slot(slots.Count - 1);
    }

    private static TracedLane Apply(Operation function, TracedLane x) =>
        function switch
        {
            Operation.Negate => -x,
            Operation.Exp => LaneMath.Exp(x),
            Operation.Log => LaneMath.LogOfAny(x),
            Operation.Sqrt => TracedLane.Sqrt(x),
            Operation.Sin => LaneMath.Sin(x),
            Operation.Cos => LaneMath.Cos(x),
            Operation.Tanh => LaneMath.Tanh(x),
            Operation.Abs => LaneMath.Abs(x),
            Operation.Floor => LaneMath.Floor(x),
            Operation.Exprel => LaneMath.Exprel(x),
            _ => throw new InvalidOperationException($"{function} has no lane code."),
        };

    private TracedLane Apply(Expr node)
    {
        TracedLane a = ValueOf(node.Left);
        TracedLane b = ValueOf(node.Right);

        // A lane's minimum keeps a NaN only in its second operand, so the one that may have become NaN goes there.
        return node.Operation switch
        {
            Operation.Add => a + b,
            Operation.Subtract => a - b,
            Operation.Multiply => a * b,
            Operation.Divide => a / b,
            Operation.Modulo => a - (b * LaneMath.Floor(a / b)),
            Operation.Min => node.Right.IsKnown ? TracedLane.Min(b, a) : TracedLane.Min(a, b),
            Operation.Max => node.Right.IsKnown ? TracedLane.Max(b, a) : TracedLane.Max(a, b),
            _ => throw new InvalidOperationException($"{node.Operation} has no lane code."),
        };
    }

    private TracedLane Power(Expr x, Expr power)
    {
        double number = power.Operation == Operation.Number ? power.Number : double.NaN;
        double size = Math.Abs(number);
        if (size == 0)
        {
            return 1f;
        }

        if (size != 0.5 && !(double.IsInteger(size) && size <= 64))
        {
            return LaneMath.PowOfAny(ValueOf(x), ValueOf(power));
        }

        TracedLane positive = size == 0.5 ? TracedLane.Sqrt(ValueOf(x)) : WholePower(ValueOf(x), (int)size);
        return number < 0 ? 1f / positive : positive;
    }

    private Mask<TracedLane> ConditionOf(Expr node)
    {
        if (!conditions.TryGetValue(node.Fingerprint, out Mask<TracedLane> condition))
        {
            condition = node switch
            {
                { IsKnown: true } => ValueOf(Expr.Where(node, 1, 0)) > 0f,
                { Operation: Operation.Greater } => ValueOf(node.Left) > ValueOf(node.Right),
                { Operation: Operation.AtLeast } => AtLeast(node.Left, node.Right),
                { Operation: Operation.Equal } => IsZero(ValueOf(node.Left) - ValueOf(node.Right)),
                { Operation: Operation.And } => ConditionOf(node.Left) & ConditionOf(node.Right),
                { Operation: Operation.Or } => ConditionOf(node.Left) | ConditionOf(node.Right),
                { Operation: Operation.Not } => !ConditionOf(node.Left),
                _ => !IsZero(ValueOf(node)),
            };
            conditions[node.Fingerprint] = condition;
        }

        return condition;
    }

    /// <summary>Not "not less", which holds for NaN: a neuron would fire, and its reset would hide the fault.</summary>
    private Mask<TracedLane> AtLeast(Expr left, Expr right)
    {
        if (right.IsKnown)
        {
            return ValueOf(left) > ValueOf(Expr.Of(Operation.Below, right));
        }

        return ValueOf(left) - ValueOf(right) > -LaneMath.Tiny;
    }
}
