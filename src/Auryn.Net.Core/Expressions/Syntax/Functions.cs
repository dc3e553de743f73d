namespace Auryn.Net;

/// <summary>The operators and functions that a text may use, in terms of the few that are compiled.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, Function> Known = new()
    {
        ["exp"] = Plain(Operation.Exp, 1),
        ["log"] = Plain(Operation.Log, 1),
        ["sqrt"] = Plain(Operation.Sqrt, 1),
        ["sin"] = Plain(Operation.Sin, 1),
        ["cos"] = Plain(Operation.Cos, 1),
        ["tanh"] = Plain(Operation.Tanh, 1),
        ["abs"] = Plain(Operation.Abs, 1),
        ["floor"] = Plain(Operation.Floor, 1),
        ["exprel"] = Plain(Operation.Exprel, 1),
        ["min"] = Plain(Operation.Min, 2),
        ["max"] = Plain(Operation.Max, 2),
        ["where"] = Plain(Operation.Where, 3),
        ["rand"] = Plain(Operation.Uniform, 0),
        ["randn"] = Plain(Operation.Normal, 0),
        ["clip"] = new(3, (place, x) => Clip(place, x[0], x[1], x[2])),
        ["poisson"] = new(1, (place, x) => PoissonCount.Of(x[0], place)),
        ["ceil"] = new(1, (_, x) => -Expr.Of(Operation.Floor, -x[0])),
        ["sign"] = new(1, (_, x) => Sign(x[0])),
        ["int"] = new(1, (_, x) => Truncate(x[0])),
        ["log10"] = new(1, (_, x) => Expr.Of(Operation.Log, x[0]) / DoubleMath.Log(10)),
        ["expm1"] = new(1, (_, x) => ExpMinusOne(x[0])),
        ["tan"] = new(1, (_, x) => Expr.Of(Operation.Sin, x[0]) / Expr.Of(Operation.Cos, x[0])),
        ["sinh"] = new(1, (_, x) => (ExpMinusOne(x[0]) - ExpMinusOne(-x[0])) * 0.5),
        ["cosh"] = new(1, (_, x) => (Expr.Of(Operation.Exp, x[0]) + Expr.Of(Operation.Exp, -x[0])) * 0.5),
    };

    private static readonly string[] OfBrianOnly = ["arcsin", "arccos", "arctan", "log1p", "timestep"];

    public static IEnumerable<string> Names => Known.Keys;

    public static Expr Operator(Lexeme sign, Expr left, Expr right) =>
        sign.Text switch
        {
            "+" or "+=" => Expr.Written(Operation.Add, sign.Place, left, right),
            "-" or "-=" => Expr.Written(Operation.Subtract, sign.Place, left, right),
            "*" or "*=" => Expr.Written(Operation.Multiply, sign.Place, left, right),
            "/" or "/=" => Expr.Written(Operation.Divide, sign.Place, left, right),
            "//" => Expr.Written(Operation.Floor, sign.Place, Operator(sign with { Text = "/" }, left, right)),
            "%" => Expr.Written(Operation.Modulo, sign.Place, left, right),
            "**" => Expr.Written(Operation.Power, sign.Place, left, right),
            "<" => Expr.Written(Operation.Greater, sign.Place, right, left),
            ">" => Expr.Written(Operation.Greater, sign.Place, left, right),
            "<=" => Expr.Written(Operation.AtLeast, sign.Place, right, left),
            ">=" => Expr.Written(Operation.AtLeast, sign.Place, left, right),
            "==" => Expr.Written(Operation.Equal, sign.Place, left, right),
            "!=" => Expr.Written(Operation.Not, sign.Place, Operator(sign with { Text = "==" }, left, right)),
            "and" => Expr.Written(Operation.And, sign.Place, left, right),
            _ => Expr.Written(Operation.Or, sign.Place, left, right),
        };

    /// <summary>A call of a function. Any other name before <c>(t)</c> is taken for a series.</summary>
    public static Expr Call(Lexeme name, Expr[] arguments)
    {
        if (Known.TryGetValue(name.Text, out Function? function))
        {
            string takes = function.Arguments == 1 ? "1 argument" : $"{function.Arguments} arguments";
            return arguments.Length == function.Arguments
                ? function.Build(name.Place, arguments)
                : throw name.Place.Error($"'{name.Text}' takes {takes}, but is given {arguments.Length}.");
        }

        if (OfBrianOnly.Contains(name.Text))
        {
            throw name.Place.Error($"Brian's function '{name.Text}' is not supported.");
        }

        return arguments is [{ Name: "t" }]
            ? Expr.Written(Operation.Series, name.Place)
            : throw name.Place.Error(Check.UnknownText("function", name.Text, Names));
    }

    private static Function Plain(Operation operation, int arguments) =>
        new(arguments, (place, operands) => Expr.Written(operation, place, operands));

    private static Expr Clip(TextPlace place, Expr x, Expr low, Expr high) =>
        Expr.Written(Operation.Min, place, high, Expr.Written(Operation.Max, place, low, x));

    private static Expr Sign(Expr x) => Expr.Of(Operation.Greater, x, 0) - Expr.Of(Operation.Greater, 0, x);

    private static Expr Truncate(Expr x) =>
        x.IsCondition ? x : Sign(x) * Expr.Of(Operation.Floor, Expr.Of(Operation.Abs, x));

    private static Expr ExpMinusOne(Expr x) => x * Expr.Of(Operation.Exprel, x);

    private sealed record Function(int Arguments, Func<TextPlace, Expr[], Expr> Build);
}
