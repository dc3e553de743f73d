using System.Globalization;

namespace Auryn.Net;

/// <summary>Reads expressions with Python's precedence. Names stay unresolved, and nothing is simplified.</summary>
internal sealed class ExpressionParser(Formula source)
{
    public const int DeepestNesting = 64;

    private readonly List<Lexeme> tokens = Lexer.Read(source);
    private int at;
    private int nesting;

    public Lexeme Next => tokens[at];

    /// <summary>The number of tokens taken so far.</summary>
    public int Position => at;

    /// <summary>Reads a text that is one expression.</summary>
    public static Expr Parse(Formula source)
    {
        var parser = new ExpressionParser(source);
        Expr expression = parser.ReadExpression();
        parser.SkipBreaks();
        return parser.Next.Kind == LexemeKind.End ? expression : throw parser.Unexpected("an operator");
    }

    /// <summary>A text without its comments and spacing, to tell whether it has changed.</summary>
    public static string Spell(Formula source) => Spell(Lexer.Read(source));

    /// <summary>The tokens that have been taken since a position, without comments and spacing.</summary>
    public string SpellFrom(int position) => Spell(tokens[position..at]);

    public Lexeme Take() => tokens[Next.Kind == LexemeKind.End ? at : at++];

    public bool TryTake(string text)
    {
        bool found = Next.Text == text;
        at += found ? 1 : 0;
        return found;
    }

    public void SkipBreaks()
    {
        while (Next.Kind == LexemeKind.Break)
        {
            at++;
        }
    }

    public InputException Unexpected(string expected)
    {
        string found = Next.Kind is LexemeKind.End or LexemeKind.Break ? "the end" : $"'{Next.Text.Trim()}'";
        string advice = Next.Text switch
        {
            "=" => " To compare, write ==.",
            "if" => " Write where(condition, a, b) for a choice.",
            "," when at > 0 && tokens[at - 1].Kind == LexemeKind.Number =>
                " Write a decimal point, not a decimal comma.",
            _ => "",
        };
        return Next.Place.Error($"Expected {expected}, but found {found}.{advice}");
    }

    public Expr ReadExpression() => ReadChain(ReadConjunction, "or");

    private static string Spell(List<Lexeme> tokens)
    {
        IEnumerable<string> words = tokens.Select(token =>
            token.Kind == LexemeKind.Break ? ";" : token.Place.Source.WithValue(token.Text)
        );
        return string.Join(' ', words).Trim(' ', ';');
    }

    private Expr ReadConjunction() => ReadChain(ReadNegation, "and");

    private Expr ReadNegation()
    {
        Lexeme word = Next;
        return TryTake("not") ? Expr.Written(Operation.Not, word.Place, Nested(ReadNegation)) : ReadComparison();
    }

    /// <summary>As in Python, <c>a &lt; b &lt; c</c> is <c>a &lt; b and b &lt; c</c>.</summary>
    private Expr ReadComparison()
    {
        Expr left = ReadSum();
        Expr? all = null;
        while (Next.Text is "<" or "<=" or ">" or ">=" or "==" or "!=")
        {
            Lexeme sign = Take();
            Expr right = ReadSum();
            Expr comparison = Functions.Operator(sign, left, right);
            all = all is null ? comparison : Expr.Written(Operation.And, sign.Place, all, comparison);
            left = right;
        }

        return all ?? left;
    }

    private Expr ReadSum() => ReadChain(ReadProduct, "+", "-");

    private Expr ReadProduct() => ReadChain(ReadSigned, "*", "/", "//", "%");

    private Expr ReadChain(Func<Expr> readOperand, params ReadOnlySpan<string> signs)
    {
        Expr left = readOperand();
        while (signs.Contains(Next.Text))
        {
            Lexeme sign = Take();
            left = Functions.Operator(sign, left, readOperand());
        }

        return left;
    }

    private Expr ReadSigned()
    {
        Lexeme sign = Next;
        if (TryTake("-"))
        {
            return Expr.Written(Operation.Negate, sign.Place, Nested(ReadSigned));
        }

        return TryTake("+") ? Nested(ReadSigned) : ReadPower();
    }

    private Expr ReadPower()
    {
        Expr operand = ReadOperand();
        return Next.Text == "**" ? Functions.Operator(Take(), operand, Nested(ReadSigned)) : operand;
    }

    private Expr ReadOperand()
    {
        Lexeme first = Next;
        if (first.Kind == LexemeKind.Number)
        {
            return ReadQuantity();
        }

        if (TryTake("("))
        {
            Expr inner = Nested(ReadExpression);
            Close(first);
            return inner;
        }

        if (first.Kind != LexemeKind.Name || first.Text is "and" or "or" or "not")
        {
            throw Unexpected("a number, a name or a bracket");
        }

        Take();
        return Next.Text == "(" ? Functions.Call(first, ReadArguments()) : Expr.Named(first.Text, first.Place);
    }

    /// <summary>A number, and perhaps a unit with no sign between them: <c>20 ms</c>, <c>2 ms**2</c>.</summary>
    private Expr ReadQuantity()
    {
        Lexeme digits = Take();
        double number = double.Parse(digits.Text, CultureInfo.InvariantCulture);
        if (!double.IsFinite(number))
        {
            throw digits.Place.Error("This number is too large.");
        }

        if (Next.Kind != LexemeKind.Name || Next.Text is "and" or "or" or "if")
        {
            return number;
        }

        Lexeme name = Take();
        Expr unit = Units.Find(name.Text) ?? throw name.Place.Error(Units.NoUnit(name.Text));
        Expr factor = Next.Text == "**" ? Functions.Operator(Take(), unit, Nested(ReadSigned)) : unit;
        return Expr.Written(Operation.Multiply, name.Place, number, factor);
    }

    private Expr[] ReadArguments()
    {
        Lexeme bracket = Take();
        List<Expr> arguments = [];
        while (Next.Text != ")" && (arguments.Count == 0 || TryTake(",")))
        {
            arguments.Add(Nested(ReadExpression));
        }

        Close(bracket);
        return [.. arguments];
    }

    private void Close(Lexeme bracket)
    {
        if (!TryTake(")"))
        {
            bool hasEnded = Next.Kind is LexemeKind.End or LexemeKind.Break or LexemeKind.Trailer || Next.Text == "=";
            throw hasEnded ? bracket.Place.Error("This bracket is never closed.") : Unexpected("an operator or ')'");
        }
    }

    private Expr Nested(Func<Expr> read)
    {
        if (++nesting > DeepestNesting)
        {
            throw Next.Place.Error($"An expression may nest {DeepestNesting} deep at most.");
        }

        Expr inner = read();
        nesting--;
        return inner;
    }
}
