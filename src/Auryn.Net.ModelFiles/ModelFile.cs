namespace Auryn.Net.ModelFiles;

/// <summary>A model file as parsed, with the command line's changes. It belongs to no rank.</summary>
internal sealed class ModelFile
{
    private static readonly (string Kind, string[] Keys)[] Kinds =
    [
        ("group", GroupReader.Keys),
        ("connection", ConnectionReader.Keys),
        ("stimulus", StimulusReader.Keys),
        ("monitor", []),
        ("checker", []),
    ];

    public ModelFile(string path, IEnumerable<string> settings)
    {
        (Path, Text) = (path, TextFile.ReadAll(path));
        Root = TomlReader.Parse(Text, path).Allow(["simulation", .. Kinds.Select(kind => kind.Kind)]);
        Simulation = TomlReader.Enter(Root, "simulation", new(path, 0));
        foreach (string setting in settings)
        {
            Override(setting);
        }

        Simulation.Allow("duration", "dt", "seed", "location");
    }

    public string Path { get; }

    public string Text { get; }

    public Section Root { get; }

    public Section Simulation { get; }

    /// <summary>An input's path, which is relative to the model file.</summary>
    public string Resolve(Value file) =>
        file.Text.Length > 0 && !file.Text.Contains('\0', StringComparison.Ordinal)
            ? System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", file.Text)
            : throw file.Origin.Error($"'{file.Key}' must name a file.");

    /// <summary>
    /// Applies <c>name.key=value</c>. A key that the part itself does not have is one of its state or its params.
    /// </summary>
    private void Override(string setting)
    {
        var origin = new Origin($"--set {setting}", 0);
        if (
            setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var target, var text]
            || !target.Contains('.', StringComparison.Ordinal)
        )
        {
            throw origin.Error("expected NAME.KEY=VALUE, such as ee.weight=0.5.");
        }

        (Section section, string[] keys, string[] path) = Find(target, origin);
        if (path is [var key] && keys.Length > 0 && !keys.Contains(key, StringComparer.OrdinalIgnoreCase))
        {
            path = [(section["state"]?.Content as Section)?[key] is null ? "params" : "state", key];
        }

        // So that one model file can make its weights in one run and load them in the next.
        if (path is [var only] && only.Equals("load", StringComparison.OrdinalIgnoreCase))
        {
            section.Remove("weight", "sparseness", "connectivity");
        }

        path[..^1]
            .Aggregate(section, (table, inner) => TomlReader.Enter(table, inner, origin))
            .Set(new(TomlReader.ParseValue(text, origin), origin, path[^1]));
    }

    private (Section Section, string[] Keys, string[] Path) Find(string target, Origin origin)
    {
        (string Name, Section Section, string[] Keys)[] names =
        [
            ("simulation", Simulation, []),
            .. Kinds.SelectMany(kind =>
                Root.Each(kind.Kind)
                    .SelectMany(
                        (part, index) =>
                            (
                                part.Table["name"] is { } name
                                    ? new[] { name.Text, $"{kind.Kind}.{name.Text}", $"{kind.Kind}.{index}" }
                                    : [$"{kind.Kind}.{index}"]
                            ).Select(alias => (alias, part.Table, kind.Keys))
                    )
            ),
        ];
        var matches = names
            .Where(entry => target.StartsWith(entry.Name + ".", StringComparison.OrdinalIgnoreCase))
            .OrderByDescending(entry => entry.Name.Length)
            .ToArray();
        return matches switch
        {
            [] => throw origin.Error(
                Check.UnknownText(
                    "name",
                    target[..target.LastIndexOf('.')],
                    names.DistinctBy(entry => entry.Section).Select(entry => entry.Name)
                )
            ),
            [var first, var second, ..]
                when first.Name.Length == second.Name.Length && first.Section != second.Section => throw origin.Error(
                $"two parts are named '{first.Name}'. Put group., connection. or stimulus. before the name."
            ),
            [var found, ..] => (found.Section, found.Keys, target[(found.Name.Length + 1)..].Split('.')),
        };
    }
}
