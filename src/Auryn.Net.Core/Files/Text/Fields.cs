using System.Globalization;
using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Reads the numbers of one line, which blanks separate. Each method takes what it expects, as in "a weight",
/// for its message. Plain numbers are read from the bytes; all others take the slow way through a string.
/// </summary>
internal ref struct Fields(ReadOnlySpan<byte> line, LineReader source)
{
    private const string CommaAdvice =
        " Write numbers with a decimal point, not a decimal comma or thousands separators, "
        + "and put blanks between them.";

    private ReadOnlySpan<byte> rest = SkipBlanks(line);

    /// <summary>Whether nothing but a comment is left.</summary>
    public readonly bool AtEnd
    {
        [MethodImpl(AggressiveInlining)]
        get => rest.IsEmpty || rest[0] is (byte)'#' or (byte)'%';
    }

    /// <summary>Whether the text is a number in any accepted spelling, or NaN or infinity.</summary>
    public static bool IsNumber(ReadOnlySpan<byte> text) => TryParse(LineReader.Decode(text), out double _);

    [MethodImpl(AggressiveInlining)]
    public long Whole(string what)
    {
        ulong value = 0;
        int length = DecimalNumber.ScanDigits(rest, 0, ref value);
        if (length <= 18 && TrySkip(length))
        {
            return (long)value;
        }

        return ParseWhole(TakeField(), what, source);
    }

    /// <summary>A 0-based neuron id.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Id(string what)
    {
        long id = Whole(what);
        return id is >= 0 and < int.MaxValue ? (int)id : throw IdError(id, what, source);
    }

    [MethodImpl(AggressiveInlining)]
    public float Single(string what)
    {
        int length = DecimalNumber.Scan(rest, out DecimalNumber number);
        return number.TryToSingle(out float value) && TrySkip(length) ? value : Parse<float>(TakeField(), what, source);
    }

    [MethodImpl(AggressiveInlining)]
    public double Double(string what)
    {
        int length = DecimalNumber.Scan(rest, out DecimalNumber number);
        return number.TryToDouble(out double value) && TrySkip(length)
            ? value
            : Parse<double>(TakeField(), what, source);
    }

    /// <summary>Requires that the line held no more than the given layout.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void End(string layout)
    {
        if (!AtEnd)
        {
            throw SurplusError(rest, layout, source);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsBlank(byte value) => value is (byte)' ' or (byte)'\t';

    [MethodImpl(AggressiveInlining)]
    private static ReadOnlySpan<byte> SkipBlanks(ReadOnlySpan<byte> text)
    {
        int at = 0;
        while (at < text.Length && IsBlank(text[at]))
        {
            at++;
        }

        return text[at..];
    }

    private static InputException IdError(long id, string what, LineReader source) =>
        source.Error(
            string.Create(
                CultureInfo.InvariantCulture,
                $"found {id}, but expected {what} from 0 to {int.MaxValue - 1}."
            )
        );

    private static InputException SurplusError(ReadOnlySpan<byte> surplus, string layout, LineReader source) =>
        source.Error($"found a surplus {LineReader.Quote(surplus)}, but expected only '{layout}'.");

    private static long ParseWhole(ReadOnlySpan<byte> field, string what, LineReader source)
    {
        double value =
            DecimalNumber.Scan(field, out DecimalNumber number) == field.Length
            && !field.IsEmpty
            && number.TryToDouble(out double plain)
                ? plain
                : Parse<double>(field, what, source);
        if (double.IsInteger(value) && Math.Abs(value) < 9e18)
        {
            return (long)value;
        }

        string limit = double.IsInteger(value) ? " of at most 18 digits" : "";
        throw source.Error($"found {LineReader.Quote(field)}, but expected {what}, which is a whole number{limit}.");
    }

    private static T Parse<T>(ReadOnlySpan<byte> field, string what, LineReader source)
        where T : struct, IFloatingPointIeee754<T>
    {
        if (field.IsEmpty)
        {
            string hint = source.LacksNewline ? " The file seems to be cut off." : "";
            throw source.Error($"the line ends where {what} was expected.{hint}");
        }

        string text = LineReader.Decode(field);
        bool isNumber = TryParse(text, out T value);
        string? fault =
            isNumber ? FaultOf(value, text)
            : text.Contains(',') ? CommaAdvice
            : "";
        return fault is null
            ? value
            : throw source.Error($"found {LineReader.Quote(field)}, but expected {what}.{fault}");
    }

    private static string? FaultOf<T>(T value, string text)
        where T : struct, IFloatingPointIeee754<T> =>
        T.IsNaN(value) ? " NaN is not allowed."
        : !T.IsFinite(value) ? " Infinity is not allowed, nor is a number too large to store."
        : MayGroupThousands(text) ? " This could be a decimal comma or a thousands separator: write a decimal point."
        : null;

    private static bool MayGroupThousands(string text) =>
        text.TrimStart('+', '-').Split(',') is [{ Length: >= 1 and <= 3 } and not ['0', ..], { Length: 3 } tail]
        && tail.All(char.IsAsciiDigit);

    private static bool TryParse<T>(string text, out T value)
        where T : struct, IFloatingPointIeee754<T>
    {
        text = text.Trim().Replace('D', 'e').Replace('d', 'e').Replace(',', '.').Replace('\u2212', '-');
        value = T.PositiveInfinity;
        return text.TrimStart('+', '-').Equals("inf", StringComparison.OrdinalIgnoreCase)
            || (!text.Contains('\0') && T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value));
    }

    [MethodImpl(AggressiveInlining)]
    private bool TrySkip(int length)
    {
        if (length == 0 || (length < rest.Length && !IsBlank(rest[length])))
        {
            return false;
        }

        rest = SkipBlanks(rest[length..]);
        return true;
    }

    [MethodImpl(AggressiveInlining)]
    private ReadOnlySpan<byte> TakeField()
    {
        int length = rest.IndexOfAny((byte)' ', (byte)'\t');
        ReadOnlySpan<byte> field =
            AtEnd ? default
            : length < 0 ? rest
            : rest[..length];
        rest = SkipBlanks(rest[field.Length..]);
        return field;
    }
}
