using System.Globalization;

namespace Auryn.Net;

// The initialisers that depend on which neuron or synapse they are for.
public sealed partial class Initializer
{
    /// <summary>The value for a global index, once it is clear what that is an index of.</summary>
    private Func<ulong, ulong, double>? indexed;

    /// <summary>The text of an expression, or null.</summary>
    internal Formula? Text { get; private init; }

    /// <summary>That text, parsed.</summary>
    internal Expr? Syntax { get; private init; }

    /// <summary>The number of values of a list, or null.</summary>
    internal int? Count { get; private init; }

    /// <summary>The initialiser in words that change when its values do.</summary>
    internal string Summary
    {
        get
        {
            if (Text is not null && Exact is null)
            {
                return ExpressionParser.Spell(Text);
            }

            ulong checksum = 0;
            for (int index = 0; Exact is null && index < (Count ?? 64); index++)
            {
                checksum = RandomSource.At(checksum, BitConverter.SingleToUInt32Bits(Draw(0, (ulong)index)));
            }

            return Exact?.ToString(CultureInfo.InvariantCulture) ?? $"values with checksum {checksum:x16}";
        }
    }

    /// <summary>An expression, as <see cref="Expression"/> takes it.</summary>
    public static implicit operator Initializer(string expression) => Expression(expression);

    /// <summary>
    /// An expression of units and random numbers. For neurons it may use <c>i</c>, <c>N</c>, and the group's
    /// parameters and variables; for synapses, the source <c>i</c>, the target <c>j</c>, and <c>dt</c>.
    /// </summary>
    public static Initializer Expression(Formula expression)
    {
        Expr syntax = ExpressionParser.Parse(expression);
        if (!syntax.Nodes().TrueForAll(IsConstant))
        {
            return new(Unbound) { Text = expression, Syntax = syntax };
        }

        double value = Tidy(new NameScope().Resolve(syntax).Number, expression);
        return new((ref _) => value, value) { Text = expression, Syntax = syntax };
    }

    /// <summary>A value for each neuron, by id.</summary>
    public static Initializer List(IEnumerable<double> values)
    {
        double[] listed = [.. values.Select(value => Check.Finite(value))];
        return new(Unbound) { Count = listed.Length, indexed = (_, id) => listed[id < (ulong)listed.Length ? id : 0] };
    }

    /// <summary>The value of an expression that may use only numbers and units.</summary>
    internal static double NumberOf(Formula text) =>
        Tidy(WithoutRandom(new NameScope().Resolve(text), text).Number, text);

    /// <summary>What gives the values of synapses, whose index is <c>pre &lt;&lt; 32 | post</c>.</summary>
    internal Initializer ForSynapses(double? dt)
    {
        Check.That(Count is null, "A list has a value for each neuron, so it cannot serve synapses.");
        NameScope names = dt is double step ? SynapseNames().Define("dt", step) : SynapseNames();
        return For(names, (symbol, pair) => symbol.Name == "i" ? pair >> 32 : (uint)pair);
    }

    internal static NameScope SynapseNames() =>
        new NameScope().Define("i", Expr.Symbol("i", Varies.InLanes)).Define("j", Expr.Symbol("j", Varies.InLanes));

    /// <summary>An expression with its names resolved. Any other initialiser stays as it is.</summary>
    /// <param name="scope">What the names mean.</param>
    /// <param name="valueOf">The value of a symbol at an index.</param>
    internal Initializer For(NameScope scope, Func<Expr, ulong, double> valueOf)
    {
        if (Syntax is null)
        {
            return this;
        }

        Expr resolved = scope.Resolve(Syntax);
        if (resolved.Operation == Operation.Number)
        {
            return Constant(Tidy(resolved.Number, Text!));
        }

        var evaluator = new Evaluator(resolved);
        return new(Unbound) { Text = Text, indexed = (key, index) => Evaluate(evaluator, valueOf, key, index) };
    }

    private static double Unbound(ref RandomSource random) => double.NaN;

    private static bool IsConstant(Expr node) =>
        node.Operation == Operation.Name
            ? node.Place!.Source.NumberNamed(node.Name!) is not null
            : !node.IsRandom && node.Operation != Operation.Series;

    private static Expr WithoutRandom(Expr resolved, Formula text) =>
        resolved.IsKnown ? resolved : throw text.Error("This must be one number, so it cannot be random.");

    /// <summary>Makes "0.07*ms" the very number that 0.07e-3 is, where their last bits differ.</summary>
    private static double Tidy(double value, Formula text)
    {
        if (!float.IsFinite((float)value))
        {
            throw text.Error(FormattableString.Invariant($"This comes to {value:G7}, which no 32-bit float holds."));
        }

        double decimals = double.Parse(
            value.ToString("G12", CultureInfo.InvariantCulture),
            CultureInfo.InvariantCulture
        );
        return Math.Abs(decimals - value) <= Math.Abs(value) * 1e-15 ? decimals : value;
    }

    private double Evaluate(Evaluator evaluator, Func<Expr, ulong, double> valueOf, ulong key, ulong index)
    {
        var random = new RandomSource(key, index);
        Span<double> given = stackalloc double[evaluator.Inputs.Count];
        for (int at = 0; at < given.Length; at++)
        {
            Expr input = evaluator.Inputs[at];
            given[at] = input.Operation switch
            {
                Operation.Uniform => random.NextUniform(),
                Operation.Normal => random.NextNormal(),
                _ => valueOf(input, index),
            };
        }

        double value = 0;
        evaluator.Run(given, new(ref value));
        if (float.IsFinite((float)value))
        {
            return value;
        }

        IEnumerable<Expr> ids = evaluator.Inputs.Where(input => input.Name is "i" or "j").OrderBy(input => input.Name);
        string where = string.Concat(ids.Select(id => $", with {id.Name} = {valueOf(id, index)}"));
        throw Text!.Error(FormattableString.Invariant($"This comes to {value:G7}{where}."));
    }

    /// <summary>An expression that nobody has resolved is one of synapses.</summary>
    private Func<ulong, ulong, double>? Indexed() =>
        Syntax is not null && Exact is null ? indexed ??= ForSynapses(dt: null).Sample : indexed;

    private double Sample(ulong key, ulong index)
    {
        var random = new RandomSource(key, index);
        return Indexed() is { } valueAt ? valueAt(key, index) : sample(ref random);
    }
}
