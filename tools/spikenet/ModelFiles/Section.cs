using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>Where a value was written: a line of the model file, or an option.</summary>
internal readonly record struct Origin(string File, long Line)
{
    public InputException Error(string cause, Exception? inner = null) => new(File, Line, cause, inner);
}

/// <summary>A string, bool, double, long, <see cref="Section"/> or list of values, and where it was written.</summary>
internal sealed record Value(object Content, Origin Origin, string Key)
{
    public string Text => Content as string ?? throw Expected("text in quotes");

    public bool Flag => Content as bool? ?? throw Expected("true or false");

    public double Number => Content switch
    {
        long whole => whole,
        double number when double.IsFinite(number) => number,
        _ => throw Expected("a finite number"),
    };

    public long Long => Content as long? ?? (double.IsInteger(Number) && Math.Abs(Number) < 1L << 53 ? (long)Number : throw Expected("a whole number"));

    public int Integer => Long is >= int.MinValue and <= int.MaxValue ? (int)Long : throw Expected($"a whole number up to {int.MaxValue}");

    public Section Table => Content as Section ?? throw Expected("a table, such as { key = value }");

    public List<Value> List => Content as List<Value> ?? throw Expected(Content is Section ? $"a list: write [[{Key}]], or put [ ] around the table" : "a list in [ ]");

    public (Value First, Value Second) Pair => List is [var first, var second] ? (first, second) : throw Expected("a list of two numbers");

    /// <summary>One of some named choices, matched without regard to case.</summary>
    public T OneOf<T>(IEnumerable<(string Name, T Choice)> choices) => choices.Where(choice => choice.Name.Equals(Text, StringComparison.OrdinalIgnoreCase)).ToArray() is [var found, ..]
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
        catch (InputException error) when (error.File is null || (error.Line == 0 && error.File != Origin.File && !error.File.StartsWith("--", StringComparison.Ordinal)))
        {
            throw ((error.Parameter is { } key ? (Content as Section)?.Search(key) : null) ?? this).Origin.Error(error.Message, error);
        }
    }

    public void Blame(Action action) => Blame(() =>
    {
        action();
        return 0;
    });

    /// <summary>The value in one spelling, whatever the file's.</summary>
    public override string ToString() => Content switch
    {
        Section table => $"{{ {string.Join(", ", table.Values.OrderBy(value => value.Key, StringComparer.OrdinalIgnoreCase).Select(value => $"{value.Key} = {value}"))} }}",
        List<Value> list => $"[{string.Join(", ", list)}]",
        string text => $"\"{text}\"",
        _ => Convert.ToString(Content is long whole ? (double)whole : Content, System.Globalization.CultureInfo.InvariantCulture)!.ToLowerInvariant(),
    };

    private InputException Expected(string what) => Origin.Error($"'{Key}' must be {what}, but is {(Content is Section ? "a table" : Content is List<Value> ? "a list" : this)}"
        + (Content is string text && text.Contains(',', StringComparison.Ordinal) && char.IsDigit(text[^1]) ? ". Write a decimal point, not a decimal comma." : "."));
}

/// <summary>A table of a model file. Keys are matched without regard to case.</summary>
internal sealed class Section(Origin origin, string name)
{
    private readonly OrderedDictionary<string, Value> entries = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<Value> Values => entries.Values;

    public Value? this[string key] => entries.GetValueOrDefault(key);

    public Value Required(string key) => this[key] ?? throw origin.Error($"{name} needs the key '{key}'.");

    /// <summary>The tables of a list that may be absent.</summary>
    public IEnumerable<Value> Each(string key) => this[key]?.List ?? [];

    public void Set(Value value) => entries[value.Key] = value;

    /// <summary>Refuses any other key. This comes before reading, so that a misspelt key is not reported as a missing one.</summary>
    public Section Allow(params string[] keys) => Values.FirstOrDefault(value => !keys.Contains(value.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown
        ? throw unknown.Origin.Error(Check.UnknownText("key", unknown.Key, keys))
        : this;

    public void AtMostOneOf(params string[] keys)
    {
        if (Values.Where(value => keys.Contains(value.Key, StringComparer.OrdinalIgnoreCase)).ToArray() is [var first, var second, ..])
        {
            throw second.Origin.Error($"'{second.Key}' cannot stand beside '{first.Key}'. Keep one of them.");
        }
    }

    /// <summary>A key of this table or of one within it.</summary>
    public Value? Search(string key) => this[key] ?? Values.Select(value => (value.Content as Section)?.Search(key)).FirstOrDefault(found => found is not null);
}
