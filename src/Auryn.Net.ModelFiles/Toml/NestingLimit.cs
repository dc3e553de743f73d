using System.Text.RegularExpressions;

namespace Auryn.Net.ModelFiles;

/// <summary>Refuses deep nesting before the TOML parser, which recurses, can run out of stack.</summary>
internal static partial class NestingLimit
{
    /// <summary>The most brackets that may be open at once, and the most parts of a dotted key.</summary>
    public const int Deepest = 32;

    public static void Require(string toml, Func<int, Origin> originOfLine)
    {
        int open = 0;
        int dots = 0;
        foreach (ValueMatch token in Token().EnumerateMatches(toml))
        {
            switch (toml[token.Index])
            {
                case '[' or '{':
                    open++;
                    dots = 0;
                    break;
                case ']' or '}':
                    open = Math.Max(0, open - 1);
                    dots = 0;
                    break;
                case '.':
                    dots++;
                    break;
                case '=' or ',' or '\n':
                    dots = 0;
                    break;
            }

            if (open > Deepest || dots >= Deepest)
            {
                int line = toml.AsSpan(0, token.Index).Count('\n');
                throw originOfLine(line).Error($"brackets and dotted keys may nest {Deepest} deep at most.");
            }
        }
    }

    /// <summary>Punctuation, or a whole string or comment, within which punctuation does not count.</summary>
    [GeneratedRegex(
        """"
            """(?>(?:[^"\\]+|\\[\s\S]|"(?!""))*)"{0,5}
            | '''(?>(?:[^']+|'(?!''))*)'{0,5}
            | "(?>(?:[^"\\\n]+|\\.)*)"?
            | '[^'\n]*'?
            | \#[^\n]*
            | [\[\]{}.=,\n]
            """",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Token();
}
