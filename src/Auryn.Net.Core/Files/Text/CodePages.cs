using System.Text;
using System.Text.RegularExpressions;

namespace Auryn.Net;

/// <summary>The legacy encodings of a text that is not UTF-8.</summary>
internal static partial class CodePages
{
    private const int MacRoman = 10_000;
    private const int Dos = 850;

    // Of what Windows-1252 has below U+00A0, all that is common in text.
    private const string Typography = "\u20AC\u201E\u2026\u2018\u2019\u201C\u201D\u2022\u2013\u2014\u0161\u0153\u017E";

    public static Encoding Western => Provider.GetEncoding(1252)!;

    private static EncodingProvider Provider => CodePagesEncodingProvider.Instance;

    /// <summary>The code page that a comment such as <c># coding: cp1251</c> names, or null.</summary>
    public static Encoding? DeclaredIn(ReadOnlySpan<byte> line)
    {
        string name = Declaration().Match(Encoding.Latin1.GetString(line)).Groups[1].Value;
        if (name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) && ushort.TryParse(name[2..], out ushort number))
        {
            return Provider.GetEncoding(number);
        }

        return name.Length == 0 ? null : Provider.GetEncoding(name);
    }

    /// <summary>Windows-1252, unless more of the bytes are small accented letters on a Mac or under DOS.</summary>
    public static Encoding Guess(IEnumerable<byte> text)
    {
        byte[] high = [.. text.Where(value => value > 0x7F)];
        Encoding other = new[] { MacRoman, Dos }.Select(page => Provider.GetEncoding(page)!).MaxBy(SmallLetters)!;
        int usual = Western
            .GetString(high)
            .Count(sign => sign is >= '\u00A0' and <= '\u00FF' || Typography.Contains(sign));
        return SmallLetters(other) > usual ? other : Western;

        int SmallLetters(Encoding page) => page.GetString(high).Count(sign => sign is >= '\u00DF' and <= '\u00FF');
    }

    /// <summary>What a text that was read as Windows-1252 would be in each other code page.</summary>
    public static IEnumerable<string> OtherReadings(string text)
    {
        byte[] bytes = Western.GetBytes(text);
        return Western.GetString(bytes) == text
            ? Provider.GetEncodings().Select(page => page.GetEncoding().GetString(bytes))
            : [];
    }

    [GeneratedRegex(@"^\s*#.*coding[:=]\s*([-\w.]+)")]
    private static partial Regex Declaration();
}
