namespace Auryn.Net;

/// <summary>
/// A node of an expression. Nodes never change and may be shared, so a walk must remember where it has been.
/// </summary>
internal sealed class Expr
{
    /// <summary>The longest chain of operations that a text may have, with its terms written out.</summary>
    public const int LongestChain = 500;

    private Expr(Operation operation, Expr[] operands, double number = 0, string? name = null, Varies own = default)
    {
        Operation = operation;
        Operands = operands;
        Number = number;
        Name = name;
        Varies = own;
        Fingerprint = RandomSource.At(BitConverter.DoubleToUInt64Bits(number), (ulong)operation);
        foreach (char letter in name ?? "")
        {
            Fingerprint = RandomSource.At(Fingerprint, letter);
        }

        foreach (Expr operand in operands)
        {
            Varies |= operand.Varies;
            Depth = Math.Max(Depth, operand.Depth + 1);
            Fingerprint = RandomSource.At(Fingerprint, operand.Fingerprint);
        }
    }

    /// <summary>The time at which the step begins.</summary>
    public static Expr Time { get; } = Symbol("t", Varies.PerStep);

    public static Expr Dt { get; } = Symbol("dt", Varies.Never);

    public Operation Operation { get; }

    public Expr[] Operands { get; }

    /// <summary>The value of a number, or the index of a random draw.</summary>
    public double Number { get; }

    public string? Name { get; }

    public Varies Varies { get; }

    public int Depth { get; }

    /// <summary>The same for nodes that compute the same in the same way.</summary>
    public ulong Fingerprint { get; }

    /// <summary>Where the user wrote it, if it is as the parser made it.</summary>
    public TextPlace? Place { get; private init; }

    public TimeSeries? Series { get; private init; }

    /// <summary>Whether the host works it out, in double precision.</summary>
    public bool IsKnown => Varies <= Varies.PerStep;

    public bool IsCondition => Operation is >= Operation.Greater and <= Operation.Not;

    public bool IsRandom => Operation is Operation.Uniform or Operation.Normal;

    public Expr Left => Operands[0];

    public Expr Right => Operands[1];

    public static implicit operator Expr(double number) => new(Operation.Number, [], number);

    public static Expr operator +(Expr left, Expr right) => Of(Operation.Add, left, right);

    public static Expr operator -(Expr left, Expr right) => Of(Operation.Subtract, left, right);

    public static Expr operator *(Expr left, Expr right) => Of(Operation.Multiply, left, right);

    public static Expr operator /(Expr left, Expr right) => Of(Operation.Divide, left, right);

    public static Expr operator -(Expr operand) => Of(Operation.Negate, operand);

    public static Expr Where(Expr condition, Expr whenTrue, Expr whenFalse) =>
        Of(Operation.Where, condition, whenTrue, whenFalse);

    public static Expr Symbol(string name, Varies varies) => new(Operation.Symbol, [], name: name, own: varies);

    public static Expr Named(string name, TextPlace place) => new(Operation.Name, [], name: name) { Place = place };

    /// <summary>A uniform or normal number. Nodes with the same draw are the same number.</summary>
    public static Expr Random(Operation kind, int draw) => new(kind, [], draw, own: Varies.InLanes);

    public static Expr OfSeries(string name, TimeSeries series) =>
        new(Operation.Series, [Time], name: $"{name}(t)") { Series = series };

    /// <summary>A node just as the user wrote it.</summary>
    public static Expr Written(Operation operation, TextPlace place, params Expr[] operands) =>
        new Expr(operation, operands) { Place = place }.WithinLimit(place);

    /// <summary>A node with numbers worked out, and without sums with 0 and products with 0 or 1.</summary>
    public static Expr Of(Operation operation, params Expr[] operands)
    {
        if (Array.TrueForAll(operands, operand => operand.Operation == Operation.Number))
        {
            return Arithmetic.Apply(
                operation,
                operands[0].Number,
                operands.Length > 1 ? operands[1].Number : 0,
                operands[^1].Number
            );
        }

        Expr first = operands[0];
        Expr last = operands[^1];
        return operation switch
        {
            Operation.Add when first.Is(0) => last,
            Operation.Add or Operation.Subtract when last.Is(0) => first,
            Operation.Subtract when first.Is(0) => -last,
            Operation.Multiply when first.Is(0) || last.Is(0) => 0,
            Operation.Multiply when first.Is(1) => last,
            Operation.Multiply or Operation.Divide or Operation.Power when last.Is(1) => first,
            Operation.Divide when first.Is(0) => 0,
            Operation.Negate when first.Operation == Operation.Negate => first.Left,
            Operation.Where when first.Operation == Operation.Number => operands[first.Is(0) ? 2 : 1],
            Operation.Where when operands[1].Fingerprint == last.Fingerprint => last,
            _ => new(operation, operands),
        };
    }

    public bool Is(double number) => Operation == Operation.Number && Number == number;

    public Expr WithinLimit(TextPlace place) =>
        Depth <= LongestChain
            ? this
            : throw place.Error($"This is a chain of more than {LongestChain} operations, with its terms written out.");

    /// <summary>The same operation on other operands.</summary>
    public Expr With(Expr[] operands)
    {
        if (operands.Length == 0)
        {
            return this;
        }

        return Series is null ? Of(Operation, operands) : new(Operation, operands, name: Name) { Series = Series };
    }

    /// <summary>Every node once, operands first.</summary>
    public List<Expr> Nodes()
    {
        List<Expr> nodes = [];
        HashSet<Expr> seen = [];
        Visit(this);
        return nodes;

        void Visit(Expr node)
        {
            if (seen.Add(node))
            {
                Array.ForEach(node.Operands, Visit);
                nodes.Add(node);
            }
        }
    }

    /// <summary>Puts other expressions in the place of some leaves. The function returns null to keep one.</summary>
    public Expr Replace(Func<Expr, Expr?> replacementOf) => new Substitution(replacementOf).Apply(this);
}
