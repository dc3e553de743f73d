using System.Globalization;
using System.Text.RegularExpressions;

namespace Auryn.Net.ModelFiles;

/// <summary>A string, bool, double, long, <see cref="Section"/> or list of values, and where it was written.</summary>
internal sealed partial record Value(object Content, Origin Origin, string Key)
{
    public string Text => Content as string ?? throw Expected("text in quotes");

    /// <summary>For a text in three quotes, the lines between its key and its start.</summary>
    public int? LinesBeforeText { get; init; }

    /// <summary>The file's <c>[constants]</c>.</summary>
    public IReadOnlyDictionary<string, double>? Constants { get; set; }

    /// <summary>A text or a number as a formula, whose errors point into the file.</summary>
    public Formula Formula =>
        new(Content is long or double ? ((Formula)Number).Text : Text)
        {
            File = Origin.File,
            FirstLine = Origin.Line + (LinesBeforeText ?? 0),
            SpansLines = LinesBeforeText is not null,
            Constants = Constants,
        };

    public bool Flag => Content as bool? ?? throw Expected("true or false");

    public double Number =>
        Content switch
        {
            long whole => whole,
            double number when double.IsFinite(number) => number,
            string => Initializer.NumberOf(Formula),
            _ => throw Expected("a finite number"),
        };

    public long Long
    {
        get
        {
            if (Content is long whole)
            {
                return whole;
            }

            bool isExact = double.IsInteger(Number) && Math.Abs(Number) < 1L << 53;
            return isExact ? (long)Number : throw Expected("a whole number");
        }
    }

    public int Integer =>
        Long is >= int.MinValue and <= int.MaxValue
            ? (int)Long
            : throw Expected($"a whole number up to {int.MaxValue}");

    public Section Table => Content as Section ?? throw Expected("a table, such as { key = value }");

    public List<Value> List =>
        Content switch
        {
            List<Value> list => list,
            Section => throw Expected($"a list: write [[{Key}]], or put [ ] around the table"),
            _ => throw Expected("a list in [ ]"),
        };

    public (Value First, Value Second) Pair =>
        List is [var first, var second] ? (first, second) : throw Expected("a list of two numbers");

    /// <summary>One of some named choices, matched without regard to case.</summary>
    public T OneOf<T>(IEnumerable<(string Name, T Choice)> choices)
    {
        string wanted = Spelling.Composed(Text);
        foreach ((string name, T choice) in choices)
        {
            if (Spelling.Composed(name).Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return choice;
            }
        }

        throw Origin.Error(Check.UnknownText(Key, Text, choices.Select(choice => choice.Name)));
    }

    public T OneOf<T>()
        where T : struct, Enum => OneOf(Enum.GetValues<T>().Select(value => (value.ToString(), value)));

    /// <summary>Points the library's complaints at this value or, in a table, at the key that they name.</summary>
    public T Blame<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error) when (LacksPlace(error))
        {
            Value? named = error.Parameter is { } key ? (Content as Section)?.Search(key) : null;
            throw (named ?? this).Origin.Error(error.Message, error);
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
            Section table => Spell(table),
            List<Value> list => $"[{string.Join(", ", list)}]",
            string text =>
                $"\"{(Constants is null ? text : Word().Replace(text, word => Formula.WithValue(word.Value)))}\"",
            long whole => Spell((double)whole),
            _ => Spell(Content),
        };

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    private static string Spell(object plain) =>
        Convert.ToString(plain, CultureInfo.InvariantCulture)!.ToLowerInvariant();

    private static string Spell(Section table)
    {
        IEnumerable<Value> sorted = table.Values.OrderBy(value => value.Key, StringComparer.OrdinalIgnoreCase);
        return $"{{ {string.Join(", ", sorted.Select(value => $"{value.Key} = {value}"))} }}";
    }

    private bool LacksPlace(InputException error)
    {
        if (error.File is null)
        {
            return true;
        }

        bool isOption = error.File.StartsWith("--", StringComparison.Ordinal);
        return error.Line == 0 && error.File != Origin.File && !isOption;
    }

    private InputException Expected(string what)
    {
        string found = Content switch
        {
            Section => "a table",
            List<Value> => "a list",
            _ => ToString(),
        };
        bool hasDecimalComma =
            Content is string text && text.Contains(',', StringComparison.Ordinal) && char.IsDigit(text[^1]);
        string advice = hasDecimalComma ? " Write a decimal point, not a decimal comma." : "";
        return Origin.Error($"'{Key}' must be {what}, but is {found}.{advice}");
    }
}
