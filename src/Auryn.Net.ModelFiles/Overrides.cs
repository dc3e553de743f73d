namespace Auryn.Net.ModelFiles;

/// <summary>Applies <c>name.key=value</c>, as <c>--set</c> takes it, to the tables of a model file.</summary>
internal static class Overrides
{
    /// <summary>A key that the part itself does not have is one of its state or its params.</summary>
    public static void Apply(ModelFile file, string setting)
    {
        var origin = new Origin($"--set {setting}", 0);
        string[] sides = setting.Split('=', 2, StringSplitOptions.TrimEntries);
        if (sides is not [var target, var text] || !target.Contains('.', StringComparison.Ordinal))
        {
            throw origin.Error("expected NAME.KEY=VALUE, such as ee.weight=0.5.");
        }

        target = Spelling.Composed(target);
        NamedPart part = Find(NamesIn(file), target, origin);
        string[] path = target[(part.Name.Length + 1)..].Split('.');
        if (path.Length > NestingLimit.Deepest)
        {
            throw origin.Error($"a dotted key may nest {NestingLimit.Deepest} deep at most.");
        }

        if (path is [var key] && part.Keys.Length > 0 && !part.Keys.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            bool isState = (part.Section["state"]?.Content as Section)?[key] is not null;
            path = [isState ? "state" : "params", key];
        }

        // So that one model file can make its weights in one run and load them in the next.
        if (path is [var only] && only.Equals("load", StringComparison.OrdinalIgnoreCase))
        {
            part.Section.Remove("weight", "sparseness", "connectivity");
        }

        Section table = TomlReader.EnterParent(part.Section, path, origin);
        table.Set(new(TomlReader.ParseValue(text, origin), origin, path[^1]));
    }

    /// <summary>The table that a phase's <c>name.key</c> means, and the keys after its name.</summary>
    public static (Section Table, string[] Path) Locate(ModelFile file, string target, Origin origin)
    {
        target = Spelling.Composed(target);
        HashSet<Section> phases = [.. file.Root.Each("phase").Select(phase => phase.Table)];
        NamedPart part = Find(NamesIn(file).Where(named => !phases.Contains(named.Section)), target, origin);
        return (part.Section, target[(part.Name.Length + 1)..].Split('.'));
    }

    /// <summary>The part with the longest name that the target starts with. A given name goes before a default.</summary>
    private static NamedPart Find(IEnumerable<NamedPart> names, string target, Origin origin)
    {
        NamedPart[] parts = [.. names];
        IEnumerable<NamedPart> matches = parts.Where(part =>
            target.StartsWith(part.Name + ".", StringComparison.OrdinalIgnoreCase)
        );
        NamedPart[] longestFirst =
        [
            .. matches.OrderByDescending(part => part.Name.Length).ThenBy(part => part.IsDefault),
        ];
        if (longestFirst.Length == 0)
        {
            IEnumerable<string> known = parts.DistinctBy(part => part.Section).Select(part => part.Name);
            throw origin.Error(Check.UnknownText("name", target[..target.LastIndexOf('.')], known));
        }

        if (
            longestFirst is [var first, var second, ..]
            && first.Name.Length == second.Name.Length
            && first.IsDefault == second.IsDefault
            && first.Section != second.Section
        )
        {
            throw origin.Error(
                $"two parts are named '{first.Name}'. Put group., connection. or stimulus. before the name."
            );
        }

        return longestFirst[0];
    }

    private static IEnumerable<NamedPart> NamesIn(ModelFile file)
    {
        yield return new("simulation", file.Simulation, []);
        foreach (Value table in new[] { file.Root["constants"], file.Root["series"] }.OfType<Value>())
        {
            yield return new(table.Key, table.Table, []);
        }

        foreach (Value neuron in file.Neurons)
        {
            yield return new($"neuron.{neuron.Key}", neuron.Table, EquationReader.NeuronKeys);
        }

        foreach (Value rule in file.Rules)
        {
            yield return new($"rule.{rule.Key}", rule.Table, RuleReader.Keys);
        }

        foreach ((string kind, string[] keys) in ModelFile.Kinds)
        {
            foreach ((int index, Value part) in file.Root.Each(kind).Index())
            {
                if (part.Table["name"] is { } name)
                {
                    string composed = Spelling.Composed(name.Text);
                    yield return new(composed, part.Table, keys);
                    yield return new($"{kind}.{composed}", part.Table, keys);
                }
                else if (part.Table["from"]?.Content is string source && part.Table["to"]?.Content is string target)
                {
                    string byDefault = Spelling.Composed($"{source}_{target}");
                    yield return new(byDefault, part.Table, keys, IsDefault: true);
                    yield return new($"{kind}.{byDefault}", part.Table, keys, IsDefault: true);
                }

                yield return new($"{kind}.{index}", part.Table, keys);
            }
        }
    }

    /// <summary>One of the names of a table, with its own keys; none if it has no <c>params</c>.</summary>
    private sealed record NamedPart(string Name, Section Section, string[] Keys, bool IsDefault = false);
}
