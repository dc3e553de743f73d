namespace Auryn.Net;

/// <summary>Argument checks whose messages suit both a C# caller and the author of a model file.</summary>
internal static class Check
{
    private const int MostNamesListed = 30;

    public static void That(bool holds, string message)
    {
        if (!holds)
        {
            throw new InputException(message);
        }
    }

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        float.IsFinite((float)value) ? value : throw Wrong(name, "a finite number that fits a 32-bit float", value);

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) > 0 ? value : throw Wrong(name, "greater than 0", value);

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Finite(value, name) >= 0 ? value : throw Wrong(name, "0 or more", value);

    public static double Probability(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is >= 0 and <= 1 ? value : throw Wrong(name, "between 0 and 1", value);

    public static int Index(int value, int count, [CallerArgumentExpression(nameof(value))] string name = "") =>
        (uint)value < (uint)count ? value : throw Wrong(name, $"from 0 to {count - 1}", value);

    public static void Ordered(double min, double max)
    {
        if (!(min <= max))
        {
            throw new InputException(
                FormattableString.Invariant($"The lower bound {min:G7} is above the upper bound {max:G7}.")
            );
        }
    }

    /// <summary>The error for a name that is not among the known ones, with one of those if it is near.</summary>
    public static InputException Unknown(string kind, string name, IEnumerable<string> known) =>
        new(UnknownText(kind, name, known));

    public static string UnknownText(string kind, string name, IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (names.Length == 0)
        {
            return $"Unknown {kind} '{name}'. There is none to choose from.";
        }

        string guess = Spelling.Nearest(name, names) is { } nearest ? $" Did you mean '{nearest}'?" : "";
        string more = names.Length > MostNamesListed ? $" and {names.Length - MostNamesListed} more" : "";
        return $"Unknown {kind} '{name}'.{guess} Known: {string.Join(", ", names.Take(MostNamesListed))}{more}.";
    }

    /// <summary>A member's name as model files spell it: TauMem is tau_mem.</summary>
    public static string SnakeCase(string name) =>
        string.Concat(
            name.Select(
                (letter, at) =>
                    char.IsUpper(letter) ? $"{(at > 0 ? "_" : "")}{char.ToLowerInvariant(letter)}" : $"{letter}"
            )
        );

    private static InputException Wrong(string expression, string expected, double value)
    {
        string name = SnakeCase(expression[(expression.LastIndexOf('.') + 1)..]);
        return new(FormattableString.Invariant($"'{name}' must be {expected}, but is {value:G7}."))
        {
            Parameter = name,
        };
    }
}
