using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace SpikeNet.Cli.Report;

/// <summary>
/// A piece of markup. It is made only from an interpolated string, whose values are escaped unless they are markup
/// themselves. An absolute path in a value loses its folders, which would travel with a page that is shared.
/// </summary>
[InterpolatedStringHandler]
internal sealed partial class Html(int literalLength, int formattedCount)
{
    private const int LongestText = 1000;

    private readonly StringBuilder markup = new(literalLength + (8 * formattedCount));

    public static Html Empty => new(0, 0);

    public int Bytes => Encoding.UTF8.GetByteCount(ToString());

    public static Html Of(Html markup) => markup;

    /// <summary>For markup that holds no text of a user's.</summary>
    public static Html Trusted(string markup)
    {
        Html html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    /// <summary>Three significant digits, or all before the point.</summary>
    public static string Rounded(double value) =>
        value.ToString(Math.Abs(value) is >= 100 and < 1e12 ? "N0" : "g3", CultureInfo.InvariantCulture);

    public void AppendLiteral(string literal) => markup.Append(literal);

    public void AppendFormatted<T>(T value, string? format = null)
    {
        if (value is Html or IEnumerable<Html>)
        {
            markup.AppendJoin('\n', value as IEnumerable<Html> ?? [(Html)(object)value]);
            return;
        }

        string text = value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : $"{value}";
        text = AbsoluteFolders().Replace(text, "…/");
        string printable = string.Concat(
            text.Take(LongestText).Select(letter => char.IsControl(letter) ? ' ' : letter)
        );
        markup.Append(WebUtility.HtmlEncode(printable)).Append(text.Length > LongestText ? "…" : "");
    }

    public override string ToString() => markup.ToString();

    [GeneratedRegex("""(?<=^|[\s='"(])/+(?!\s)(?:[^/:"]*[^/\s:'"=(]/+)+""")]
    private static partial Regex AbsoluteFolders();
}
