using System.Globalization;

namespace Auryn.Net;

/// <summary>
/// Text in the notation of equations: an expression, or lines of equations or statements. A string or a number
/// converts to it.
/// </summary>
public sealed class Formula
{
    internal Formula(string text) => Text = text ?? throw new ArgumentNullException(nameof(text));

    internal string Text { get; }

    /// <summary>The file that holds the text, if one does.</summary>
    internal string? File { get; init; }

    /// <summary>The line of <see cref="File"/> on which the text starts.</summary>
    internal long FirstLine { get; init; }

    /// <summary>Whether a new line of the text is a new line of the file.</summary>
    internal bool SpansLines { get; init; }

    /// <summary>Numbers that the file has named.</summary>
    internal IReadOnlyDictionary<string, double>? Constants { get; init; }

    /// <summary>The text as it stands. It is checked where it is used.</summary>
    public static implicit operator Formula(string text) => new(text);

    /// <summary>A constant.</summary>
    public static implicit operator Formula(double value) =>
        new(Check.Finite(value).ToString("R", CultureInfo.InvariantCulture));

    /// <summary>The text.</summary>
    public override string ToString() => Text;

    /// <summary>The value of a constant or unit.</summary>
    internal double? NumberNamed(string name) =>
        Constants is not null && Constants.TryGetValue(name, out double value) ? value : Units.Find(name);

    /// <summary>A word of the text, with its value if it is a constant, which may change while the text does not.</summary>
    internal string WithValue(string word) =>
        Constants?.ContainsKey(word) ?? false ? FormattableString.Invariant($"{word}[{Constants[word]}]") : word;

    /// <summary>An error about the text as a whole.</summary>
    internal InputException Error(string cause)
    {
        int start = Text.Length - Text.TrimStart().Length;
        return new TextPlace(this, start, Text.Trim().Length).Error(cause);
    }
}
