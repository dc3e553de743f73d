namespace Auryn.Net.ModelFiles;

/// <summary>Sorts the keys of a phase's <c>set</c> by part, and refuses those that cannot change in a run.</summary>
internal static class PhaseSettings
{
    private static readonly string[] OfConnections = ["learning", "weight", .. WeightEdits.Keys];

    public static List<PartChange> Read(DeclaredModel model, Value set)
    {
        List<PartChange> changes = [];
        foreach (Value setting in Flatten(set.Table, prefix: ""))
        {
            if (!setting.Key.Contains('.', StringComparison.Ordinal))
            {
                throw setting.Origin.Error($"expected NAME.KEY, such as \"ee.learning\", but found '{setting.Key}'.");
            }

            (Section declaration, string[] path) = Overrides.Locate(model.File, setting.Key, setting.Origin);
            NetworkPart part = model.Parts.FirstOrDefault(entry => entry.Section == declaration).Part
                ?? throw Fixed(setting);
            PartChange? change = changes.Find(other => other.Part == part);
            if (change is null)
            {
                change = new(part, declaration, new(new Section(setting.Origin, "'set'"), setting.Origin, "set"));
                changes.Add(change);
            }

            path = Resolve(change, path) ?? throw Fixed(setting);
            if (path is ["params", var parameter])
            {
                RequireKnown(part, parameter, setting.Origin);
            }

            TomlReader.EnterParent(change.Keys.Table, path, setting.Origin).Set(setting with { Key = path[^1] });
        }

        return changes;
    }

    /// <summary>TOML makes tables of a dotted key without quotes. A table with <c>init</c> is a value.</summary>
    private static IEnumerable<Value> Flatten(Section table, string prefix) =>
        table.Values.SelectMany(value =>
            value.Content is Section inner && inner["init"] is null
                ? Flatten(inner, $"{prefix}{value.Key}.")
                : [value with { Key = prefix + value.Key }]
        );

    /// <summary>Where a key belongs among those of a <see cref="PartChange"/>, or null if it cannot change.</summary>
    private static string[]? Resolve(PartChange change, string[] path)
    {
        string key = path[^1];
        return path.Select(name => name.ToLowerInvariant()).ToArray() switch
        {
            ["params", _] when IsVariable(change, key) && change.Part.Model is ITextModel => ["state", key],
            ["params", _] => ParameterPath(change, key),
            ["state", _] when change.Part is NeuronGroup => ["state", key],
            ["postsynaptic", "state", _] when change.Part is SparseConnection => ["postsynaptic", key],
            [var own] when change.Part is SparseConnection && OfConnections.Contains(own) => [own],
            [var own] when OwnKeysOf(change.Part).Contains(own) => null,
            [_] when IsVariable(change, key) => ["state", key],
            [_] => ParameterPath(change, key),
            _ => null,
        };
    }

    private static string[]? ParameterPath(PartChange change, string key) =>
        key.ToLowerInvariant() switch
        {
            "log" when change.IsOfInputGroup => null,
            "rate" or "background" when change.Part is NeuronGroup => ["params", key],
            _ => [change.IsOfInputGroup ? "input" : "params", key],
        };

    private static void RequireKnown(NetworkPart part, string parameter, Origin origin)
    {
        string[] parameters = [.. Parameters.NamesOf(part.Model)];
        if (!parameters.Contains(parameter, StringComparer.OrdinalIgnoreCase))
        {
            IEnumerable<string> others =
                part is SparseConnection ? OfConnections : (part as NeuronGroup)?.State.Names ?? [];
            throw origin.Error(Check.UnknownText("key", parameter, parameters.Concat(others)));
        }
    }

    private static bool IsVariable(PartChange change, string key) =>
        change.Part is NeuronGroup group && group.State.Has(key);

    private static string[] OwnKeysOf(NetworkPart part) =>
        Array.Find(ModelFile.Kinds, kind => kind.Kind == part.Kind).Keys;

    private static InputException Fixed(Value setting) =>
        setting.Origin.Error(
            $"'{setting.Key}' cannot change while the network runs. A phase can set parameters, state, input files, "
                + $"and of a connection: {string.Join(", ", OfConnections)}."
        );
}
