namespace Auryn.Net.ModelFiles;

/// <summary>A table of a model file. Keys are matched without regard to case.</summary>
internal sealed class Section(Origin origin, string name)
{
    private readonly OrderedDictionary<string, Value> entries = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Keys that differ from an earlier one only in case, as parameters of equations may: C and c.</summary>
    private readonly OrderedDictionary<string, Value> twins = [];

    public IEnumerable<Value> Values => entries.Values.Concat(twins.Values);

    public Value? this[string key] => entries.GetValueOrDefault(key);

    public Value Required(string key) => this[key] ?? throw origin.Error($"{name} needs the key '{key}'.");

    /// <summary>The tables of a list that may be absent.</summary>
    public IEnumerable<Value> Each(string key) => this[key]?.List ?? [];

    public void Set(Value value)
    {
        OrderedDictionary<string, Value> holder = twins.ContainsKey(value.Key) ? twins : entries;
        holder[value.Key] = value;
    }

    /// <summary>Sets a key that the table must not have yet.</summary>
    public void Add(Value value)
    {
        Value? earlier = this[value.Key];
        if (earlier is null)
        {
            Set(value);
        }
        else if (name.Trim('\'') != "params" || earlier.Key == value.Key || !twins.TryAdd(value.Key, value))
        {
            throw GivenTwice(value);
        }
    }

    public void RefuseTwins()
    {
        if (twins.Count > 0)
        {
            throw GivenTwice(twins.GetAt(0).Value);
        }
    }

    public void Remove(params string[] keys) => Array.ForEach(keys, key => entries.Remove(key));

    /// <summary>
    /// Refuses any other key. This comes before reading, so that a misspelt key is not reported as a missing one.
    /// </summary>
    public Section Allow(params string[] keys)
    {
        RefuseTwins();
        if (Values.FirstOrDefault(value => !IsAmong(value, keys)) is { } unknown)
        {
            throw unknown.Origin.Error(Check.UnknownText("key", unknown.Key, keys));
        }

        return this;
    }

    public void AtMostOneOf(params string[] keys)
    {
        Value[] given = [.. Values.Where(value => IsAmong(value, keys))];
        if (given is [var first, var second, ..])
        {
            throw second.Origin.Error($"'{second.Key}' cannot stand beside '{first.Key}'. Keep one of them.");
        }
    }

    /// <summary>A key of this table or of one within it.</summary>
    public Value? Search(string key)
    {
        IEnumerable<Section> inner = Values.Select(value => value.Content).OfType<Section>();
        return this[key] ?? inner.Select(table => table.Search(key)).FirstOrDefault(found => found is not null);
    }

    private static InputException GivenTwice(Value value) =>
        value.Origin.Error($"the key '{value.Key}' is given twice.");

    private static bool IsAmong(Value value, string[] keys) =>
        keys.Contains(value.Key, StringComparer.OrdinalIgnoreCase);
}
