using System.Text.RegularExpressions;

namespace Auryn.Net;

internal enum EquationKind
{
    /// <summary><c>dx/dt = ...</c></summary>
    Differential,

    /// <summary><c>x = ...</c>, which stands for its right side wherever it is used.</summary>
    Term,

    /// <summary><c>x : volt</c>, a variable that no equation changes.</summary>
    Declaration,
}

/// <summary>One line of equations.</summary>
/// <param name="Kind">Its form.</param>
/// <param name="Name">The variable or term that it defines.</param>
/// <param name="Right">Its right side; 0 for a declaration.</param>
/// <param name="Place">Where the name stands.</param>
/// <param name="Spelling">The line without comments, spacing, unit and flags.</param>
/// <param name="Flags">What stands in brackets after it, such as <c>unless refractory</c>.</param>
internal sealed record Equation(
    EquationKind Kind,
    string Name,
    Expr Right,
    TextPlace Place,
    string Spelling,
    IReadOnlyList<TextPlace> Flags
)
{
    public const string UnlessRefractory = "unless refractory";

    public bool Has(string flag) => Flags.Any(place => Spell(place) == flag);

    /// <summary>Refuses any other flag.</summary>
    public void Allow(params string[] flags)
    {
        if (Flags.FirstOrDefault(place => !flags.Contains(Spell(place))) is { } other)
        {
            throw other.Error($"Brian's flag ({other.Text}) is not supported here.");
        }
    }

    private static string Spell(TextPlace flag) =>
        string.Join(' ', flag.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>An assignment. <c>x += y</c> has the value <c>x + y</c>.</summary>
internal sealed record Statement(string Name, Expr Value, TextPlace Place);

/// <summary>Reads lines of equations or statements.</summary>
internal static partial class LineParser
{
    public static List<Equation> Equations(Formula? source)
    {
        List<Equation> equations = Lines(source, ReadEquation);
        HashSet<string> defined = [];
        if (equations.Find(equation => !defined.Add(equation.Name)) is { } again)
        {
            throw again.Place.Error($"'{again.Name}' is defined twice.");
        }

        return equations;
    }

    public static List<Statement> Statements(Formula? source) => Lines(source, ReadStatement);

    private static List<TLine> Lines<TLine>(Formula? source, Func<ExpressionParser, TLine> readLine)
    {
        var parser = new ExpressionParser(source ?? "");
        List<TLine> lines = [];
        for (parser.SkipBreaks(); parser.Next.Kind != LexemeKind.End; parser.SkipBreaks())
        {
            lines.Add(readLine(parser));
            if (parser.Next.Kind is not (LexemeKind.Break or LexemeKind.End))
            {
                throw parser.Unexpected("an operator or the end of the line");
            }
        }

        return lines;
    }

    private static Statement ReadStatement(ExpressionParser parser)
    {
        Lexeme name = parser.Next.Kind == LexemeKind.Name ? parser.Take() : throw parser.Unexpected("a variable");
        if (parser.Next.Text is not ("=" or "+=" or "-=" or "*=" or "/="))
        {
            throw name.Text is "if" or "for" or "while"
                ? name.Place.Error("A statement is an assignment. Write where(condition, a, b) for a choice.")
                : parser.Unexpected("one of = += -= *= /=");
        }

        Lexeme sign = parser.Take();
        Expr right = parser.ReadExpression();
        Expr value = sign.Text == "=" ? right : Functions.Operator(sign, Expr.Named(name.Text, name.Place), right);
        return new(name.Text, value, name.Place);
    }

    private static Equation ReadEquation(ExpressionParser parser)
    {
        const string Forms = "An equation reads 'dx/dt = ...' or 'x = ...', with nothing else on the left.";
        int start = parser.Position;
        Lexeme first = parser.Take();
        if (first.Kind != LexemeKind.Name)
        {
            throw first.Place.Error(Forms);
        }

        if (parser.Next.Kind == LexemeKind.Trailer)
        {
            return new(EquationKind.Declaration, first.Text, 0, first.Place, first.Text, ReadFlags(parser));
        }

        bool isDifferential = parser.TryTake("/");
        if ((isDifferential && (first.Text is not ['d', _, ..] || !parser.TryTake("dt"))) || !parser.TryTake("="))
        {
            throw parser.Next.Place.Error(Forms);
        }

        Expr right = parser.ReadExpression();
        EquationKind kind = isDifferential ? EquationKind.Differential : EquationKind.Term;
        string name = isDifferential ? first.Text[1..] : first.Text;
        return new(kind, name, right, first.Place, parser.SpellFrom(start), ReadFlags(parser));
    }

    /// <summary>Dimensions are not checked, so all that counts after a colon is a last bracket of words.</summary>
    private static TextPlace[] ReadFlags(ExpressionParser parser)
    {
        if (parser.Next.Kind != LexemeKind.Trailer)
        {
            return [];
        }

        TextPlace trailer = parser.Take().Place;
        Match match = UnitAndFlags().Match(trailer.Text);
        if (!match.Success)
        {
            throw trailer.Error("Expected a unit, flags in brackets, or both: ': volt (unless refractory)'.");
        }

        IEnumerable<Capture> flags = match.Groups["flag"].Captures;
        return [.. flags.Select(flag => trailer with { Start = trailer.Start + flag.Index, Length = flag.Length })];
    }

    [GeneratedRegex(
        """
            ^ (?: : (?> \s* [(\s]* -?[\w.]+ [)\s]* (?: (?:\*\*|[*/]) [(\s]* -?[\w.]+ [)\s]* )* ) )?
            (?: \( \s* (?<flag> (?> [\w-]+ (?:[ ]+[\w-]+)* ) ) \s*
                (?: , \s* (?<flag> (?> [\w-]+ (?:[ ]+[\w-]+)* ) ) \s* )* \) )? \s* $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnitAndFlags();
}
