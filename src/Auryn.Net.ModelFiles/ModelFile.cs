namespace Auryn.Net.ModelFiles;

/// <summary>A model file as it was read, with any changes to its keys. It belongs to no rank.</summary>
public sealed class ModelFile
{
    internal static readonly (string Kind, string[] Keys)[] Kinds =
    [
        ("group", GroupReader.Keys),
        ("connection", ConnectionReader.Keys),
        ("stimulus", StimulusReader.Keys),
        ("monitor", []),
        ("checker", []),
        ("phase", []),
    ];

    /// <summary>Reads a model file.</summary>
    /// <param name="path">The file. Its inputs are found relative to it.</param>
    /// <param name="settings">Changes as <c>--set</c> takes them, such as <c>ee.weight=0.5</c>.</param>
    /// <exception cref="InputException">The file or a setting is wrong.</exception>
    public ModelFile(string path, params IEnumerable<string> settings)
        : this(settings, path, TextFile.ReadAll(path)) { }

    private ModelFile(IEnumerable<string> settings, string path, string text)
    {
        Path = path;
        Text = text;
        Root = TomlReader.Parse(Text, path);
        Root.Allow(["simulation", "constants", "series", "neuron", "rule", .. Kinds.Select(kind => kind.Kind)]);
        Simulation = TomlReader.Enter(Root, "simulation", new(path, 0));
        foreach (string setting in settings)
        {
            Overrides.Apply(this, setting);
        }

        ConstantsReader.Apply(Root);
        Simulation.Allow("duration", "dt", "seed", "location");
    }

    /// <summary>The names that the file may use. Add your own models before <see cref="Declare"/>.</summary>
    public ModelCatalog Catalog { get; } = new();

    internal string Path { get; }

    internal string Text { get; }

    internal Section Root { get; }

    internal Section Simulation { get; }

    /// <summary>The neurons that the file writes as equations.</summary>
    internal IEnumerable<Value> Neurons => Root["neuron"]?.Table.Values ?? [];

    /// <summary>The learning rules that the file writes as equations.</summary>
    internal IEnumerable<Value> Rules => Root["rule"]?.Table.Values ?? [];

    /// <summary>Declares the file's network in a new simulation. Every rank calls it.</summary>
    /// <param name="options">
    /// The ranks, device and output folder. The file's <c>dt</c>, <c>seed</c> and <c>location</c> win.
    /// </param>
    /// <exception cref="InputException">The file is wrong.</exception>
    public DeclaredModel Declare(SimulationOptions? options = null) => new(this, options ?? new());

    /// <summary>The file as it was read, whatever has become of it since, with other settings.</summary>
    internal ModelFile With(IEnumerable<string> settings) => new(settings, Path, Text);

    /// <summary>An input's path, which is relative to the model file.</summary>
    internal string Resolve(Value file)
    {
        if (file.Text.Length == 0 || file.Text.Contains('\0', StringComparison.Ordinal))
        {
            throw file.Origin.Error($"'{file.Key}' must name a file.");
        }

        return System.IO.Path.Combine(System.IO.Path.GetDirectoryName(Path) ?? "", file.Text);
    }

    /// <summary>The table that defines a group's model, if the file has one. It hides a built-in model.</summary>
    internal Value? DefinitionOf(Section group) => Root["neuron"]?.Table[group.Required("model").Text];

    /// <summary>A group's model as the catalog spells it.</summary>
    internal string ModelNameOf(Section group)
    {
        IEnumerable<string> known =
        [
            .. Neurons.Select(neuron => neuron.Key),
            .. Catalog.Neurons.Select(entry => entry.Name),
            .. ModelCatalog.InputGroups,
        ];
        return group.Required("model").OneOf(known.Select(name => (name, name)));
    }
}
