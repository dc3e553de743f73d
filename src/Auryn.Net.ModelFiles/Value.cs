namespace Auryn.Net.ModelFiles;

/// <summary>A string, bool, double, long, <see cref="Section"/> or list of values, and where it was written.</summary>
internal sealed record Value(object Content, Origin Origin, string Key)
{
    public string Text => Content as string ?? throw Expected("text in quotes");

    public bool Flag => Content as bool? ?? throw Expected("true or false");

    public double Number =>
        Content switch
        {
            long whole => whole,
            double number when double.IsFinite(number) => number,
            _ => throw Expected("a finite number"),
        };

    public long Long =>
        Content as long?
        ?? (double.IsInteger(Number) && Math.Abs(Number) < 1L << 53 ? (long)Number : throw Expected("a whole number"));

    public int Integer =>
        Long is >= int.MinValue and <= int.MaxValue
            ? (int)Long
            : throw Expected($"a whole number up to {int.MaxValue}");

    public Section Table => Content as Section ?? throw Expected("a table, such as { key = value }");

    public List<Value> List =>
        Content as List<Value>
        ?? throw Expected(
            Content is Section ? $"a list: write [[{Key}]], or put [ ] around the table" : "a list in [ ]"
        );

    public (Value First, Value Second) Pair =>
        List is [var first, var second] ? (first, second) : throw Expected("a list of two numbers");

    /// <summary>One of some named choices, matched without regard to case.</summary>
    public T OneOf<T>(IEnumerable<(string Name, T Choice)> choices) =>
        choices.Where(choice => choice.Name.Equals(Text, StringComparison.OrdinalIgnoreCase)).ToArray()
            is [var found, ..]
            ? found.Choice
            : throw Origin.Error(Check.UnknownText(Key, Text, choices.Select(choice => choice.Name)));

    public T OneOf<T>()
        where T : struct, Enum => OneOf(Enum.GetValues<T>().Select(value => (value.ToString(), value)));

    /// <summary>Points the library's complaints at this value or, in a table, at the key that they name.</summary>
    public T Blame<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error)
            when (error.File is null
                || (
                    error.Line == 0
                    && error.File != Origin.File
                    && !error.File.StartsWith("--", StringComparison.Ordinal)
                )
            )
        {
            throw ((error.Parameter is { } key ? (Content as Section)?.Search(key) : null) ?? this).Origin.Error(
                error.Message,
                error
            );
        }
    }

    public void Blame(Action action) =>
        Blame(() =>
        {
            action();
            return 0;
        });

    /// <summary>The value in one spelling, whatever the file's.</summary>
    public override string ToString() =>
        Content switch
        {
            Section table =>
                $"{{ {string.Join(", ", table.Values.OrderBy(value => value.Key, StringComparer.OrdinalIgnoreCase).Select(value => $"{value.Key} = {value}"))} }}",
            List<Value> list => $"[{string.Join(", ", list)}]",
            string text => $"\"{text}\"",
            _ => Convert
                .ToString(
                    Content is long whole ? (double)whole : Content,
                    System.Globalization.CultureInfo.InvariantCulture
                )!
                .ToLowerInvariant(),
        };

    private InputException Expected(string what) =>
        Origin.Error(
            $"'{Key}' must be {what}, but is {(Content is Section ? "a table" : Content is List<Value> ? "a list" : this)}"
                + (
                    Content is string text && text.Contains(',', StringComparison.Ordinal) && char.IsDigit(text[^1])
                        ? ". Write a decimal point, not a decimal comma."
                        : "."
                )
        );
}
