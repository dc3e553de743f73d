using System.Text.RegularExpressions;

namespace Auryn.Net;

internal enum LexemeKind
{
    Number,
    Name,
    Sign,

    /// <summary>What follows an equation to the end of its line: a colon and a unit, or flags in brackets.</summary>
    Trailer,

    /// <summary>The end of an equation or statement.</summary>
    Break,
    End,
}

internal sealed record Lexeme(LexemeKind Kind, string Text, TextPlace Place);

/// <summary>Cuts a formula into tokens, and decides which line ends end a statement.</summary>
internal static partial class Lexer
{
    public const int LongestText = 1 << 16;

    private const string Pattern = """
        \G(?:
            (?<space> [\p{Zs}\t\r]+ | \#[^\n]* | \\\r?\n )
          | (?<break> [\n;] )
          | (?<number> (?:[0-9]+\.?[0-9]*|\.[0-9]+) (?:[eE][-+]?[0-9]+)? )
          | (?<name> [\p{L}_][\p{L}0-9_]* )
          | (?<trailer> (?: : | \([ ]*(?=unless[ ]+refractory|event-driven|clock-driven|constant[ ]over) ) [^\n;\#]* )
          | (?<sign> \*\* | // | [-+*/<>=!]= | [-+*/%<>=(),] )
        )
        """;

    /// <summary>The tokens of a text. The last is <see cref="LexemeKind.End"/>.</summary>
    public static List<Lexeme> Read(Formula source)
    {
        if (source.Text.Length > LongestText)
        {
            throw source.Error($"The text is longer than {LongestText} characters.");
        }

        List<Lexeme> tokens = [];
        int open = 0;
        for (int at = 0; at < source.Text.Length; )
        {
            Match match = NextToken().Match(source.Text, at);
            var place = new TextPlace(source, at, Math.Max(1, match.Length));
            if (!match.Success)
            {
                throw place.Error(Stray(source.Text[at]));
            }

            at += match.Length;
            if (!match.Groups["space"].Success)
            {
                Add(tokens, new(KindOf(match), match.Value, place), ref open);
            }
        }

        tokens.Add(new(LexemeKind.End, "", new(source, source.Text.TrimEnd().Length, 0)));
        return tokens;
    }

    /// <summary>A line goes on inside brackets, after an operator, and before one.</summary>
    private static void Add(List<Lexeme> tokens, Lexeme token, ref int open)
    {
        Lexeme? last = tokens.Count > 0 ? tokens[^1] : null;
        if (token.Text == "\n" && (open > 0 || last is null || last.Kind == LexemeKind.Break || Continues(last)))
        {
            return;
        }

        if (last?.Text == "\n" && (token.Kind == LexemeKind.Trailer || Continues(token)) && token.Text != "(")
        {
            tokens.RemoveAt(tokens.Count - 1);
        }

        open += token.Text == "(" ? 1 : 0;
        open -= token.Text == ")" ? 1 : 0;
        tokens.Add(token);
    }

    private static bool Continues(Lexeme token) =>
        token is { Kind: LexemeKind.Sign, Text: not ")" } or { Text: "and" or "or" };

    private static LexemeKind KindOf(Match match) =>
        match switch
        {
            _ when match.Groups["break"].Success => LexemeKind.Break,
            _ when match.Groups["number"].Success => LexemeKind.Number,
            _ when match.Groups["name"].Success => LexemeKind.Name,
            _ when match.Groups["trailer"].Success => LexemeKind.Trailer,
            _ => LexemeKind.Sign,
        };

    private static string Stray(char letter) =>
        letter switch
        {
            '^' => "Write a power as x**2.",
            '&' or '|' or '!' or '~' => "Write 'and', 'or' and 'not' as words.",
            '?' => "Write where(condition, a, b) for a choice.",
            '[' or ']' => "Brian's indexing is not supported. Give a parameter a list, with a value for each neuron.",
            '\'' => "Write a derivative as dx/dt.",
            '.' => "A dot cannot stand here. Functions and variables go by their plain names.",
            '−' or '–' => "This is not the minus sign of the keyboard. Write -.",
            _ => $"The character U+{(int)letter:X4} cannot stand in an expression.",
        };

    [GeneratedRegex(Pattern, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex NextToken();
}
