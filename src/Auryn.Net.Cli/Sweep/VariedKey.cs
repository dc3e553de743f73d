using System.Globalization;
using System.Text.RegularExpressions;
using Auryn.Net;

namespace SpikeNet.Cli.Sweep;

/// <summary>One <c>--vary</c>: a key, and its values as <c>--set</c> takes them.</summary>
internal sealed partial record VariedKey(string Key, string[] Values)
{
    public const int MostRuns = 1_000_000;

    public static VariedKey Parse(string option)
    {
        InputException Wrong(string cause) => new($"--vary {option}", 0, cause);
        if (option.Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var list] || !key.Contains('.'))
        {
            throw Wrong("expected NAME.KEY=VALUES, such as ee.weight=0.1,0.2 or simulation.seed=1..5.");
        }

        string[] values = [.. SplitOutsideBrackets(list).SelectMany(item => Expand(item, Wrong))];
        if (values.Contains(""))
        {
            throw Wrong("a value is empty.");
        }

        string? repeated = values.CountBy(value => value).FirstOrDefault(count => count.Value > 1).Key;
        return repeated is null ? new(key, values) : throw Wrong($"the value {repeated} is given twice.");
    }

    /// <summary>A value as a number, if it is one.</summary>
    public static double? NumberOf(string value) =>
        double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    [GeneratedRegex(@"^([-+]?[0-9]{1,18})\s*\.\.\s*([-+]?[0-9]{1,18})$")]
    private static partial Regex WholeRange();

    [GeneratedRegex(@"^[-+]?[0-9.][-+0-9.eE]*\.\.[-+0-9.eE]*$")]
    private static partial Regex AnyRange();

    private static IEnumerable<string> Expand(string item, Func<string, InputException> wrong)
    {
        Match range = WholeRange().Match(item);
        if (!range.Success)
        {
            return AnyRange().IsMatch(item)
                ? throw wrong($"{item} is no range of whole numbers, such as 1..5. List other values with commas.")
                : [item];
        }

        long first = long.Parse(range.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        long last = long.Parse(range.Groups[2].ValueSpan, CultureInfo.InvariantCulture);
        if (last < first || last - first >= MostRuns)
        {
            throw wrong($"a range must ascend, and hold {MostRuns} values at most.");
        }

        return Enumerable
            .Range(0, (int)(last - first + 1))
            .Select(step => (first + step).ToString(CultureInfo.InvariantCulture));
    }

    /// <summary>A comma inside a list, a table, a call or quotes belongs to its value.</summary>
    private static IEnumerable<string> SplitOutsideBrackets(string list)
    {
        int depth = 0;
        int start = 0;
        char? quote = null;
        foreach ((int at, char letter) in list.Index())
        {
            if (quote is not null)
            {
                quote = letter == quote ? null : quote;
                continue;
            }

            switch (letter)
            {
                case '"' or '\'':
                    quote = letter;
                    break;
                case '[' or '{' or '(':
                    depth++;
                    break;
                case ']' or '}' or ')':
                    depth--;
                    break;
                case ',' when depth == 0:
                    yield return list[start..at].Trim();
                    start = at + 1;
                    break;
            }
        }

        yield return list[start..].Trim();
    }
}
