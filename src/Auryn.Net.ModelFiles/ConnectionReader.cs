namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[connection]]</c>.</summary>
internal static class ConnectionReader
{
    public static readonly string[] Keys =
    [
        "name",
        "from",
        "to",
        "transmitter",
        "target",
        "postsynaptic",
        "weight",
        "sparseness",
        "connectivity",
        "load",
        "accept_wrong_count",
        "matrix",
        "location",
        "max_row_length",
        "max_column_length",
        "extra_delay",
        "rule",
        "params",
        "learning",
        "synapses",
        "blocks",
        "scale",
        "patterns",
        "clip",
        "save",
        "save_whole",
    ];

    public static SparseConnection Read(DeclaredModel model, Section section)
    {
        section.Allow(Keys).AtMostOneOf("sparseness", "connectivity", "load");
        section.AtMostOneOf("weight", "load");
        section.AtMostOneOf("transmitter", "target", "postsynaptic");
        (SpikingGroup source, NeuronGroup target) = (
            model.Group(section.Required("from")),
            model.Neurons(section.Required("to"))
        );
        Section? postsynaptic = section["postsynaptic"]?.Table.Allow("model", "params", "state");
        SparseConnection connection = model.Simulation.Connect(
            section["name"]?.Text ?? $"{source.Name}_{target.Name}",
            source,
            target,
            new()
            {
                Weight = section["load"] is null ? section.Required("weight").ToInitializer() : 0,
                Connectivity = ReadConnectivity(model, section),
                Transmitter = section["transmitter"]
                    ?.OneOf(
                        Enum.GetValues<TransmitterType>().Select(type => (type.ToString().ToUpperInvariant(), type))
                    )
                    ?? default,
                TargetVariable = section["target"]
                    ?.Blame(() => target.State.Names[target.State.IndexOf(section["target"]!.Text)]),
                Postsynaptic = postsynaptic?.Required("model").OneOf(Catalog.Postsynaptic).WithParameters(postsynaptic),
                Rule = (section["rule"]?.OneOf(Catalog.Rules)).WithParameters(section),
                Matrix = section["matrix"]?.Blame(() => MatrixTypes.Parse(section["matrix"]!.Text)) ?? default,
                ExtraDelay = section["extra_delay"]?.Number ?? 0,
                Location = section["location"]?.OneOf<MemoryLocation>(),
                MaxRowLength = section["max_row_length"]?.Integer,
                MaxColumnLength = section["max_column_length"]?.Integer,
            }
        );
        connection.Learning = section["learning"]?.Flag ?? true;
        postsynaptic?["state"]?.Apply(connection.PostsynapticState, target.Size);
        if (!model.Resumes)
        {
            EditWeights(model, section, connection);
        }

        if (section["save"] is { } save)
        {
            save.Blame(() =>
                Check.That(
                    Path.GetFileName(save.Text).Length > 0 && !save.Text.Contains('\0', StringComparison.Ordinal),
                    "'save' must name a file."
                )
            );
            model.Saves.Add((connection, save.Text, section["save_whole"]?.Flag ?? false));
            save.Blame(() =>
                model.Simulation.Network.OutputNames.Claim(
                    model.Simulation.Network.OutputPath(save.Text),
                    perRank: !model.Saves[^1].Whole
                )
            );
        }

        model.Remember(
            connection,
            section,
            "weight",
            "sparseness",
            "connectivity",
            "load",
            "postsynaptic",
            "synapses",
            "blocks",
            "scale",
            "patterns",
            "clip"
        );
        return connection;
    }

    private static Connectivity ReadConnectivity(DeclaredModel model, Section section) =>
        section["load"] is { } file
            ? Connectivity.FromFile(
                model.Resumes ? model.File.Resolve(file) : model.Input(file),
                section["accept_wrong_count"]?.Flag ?? false
            )
        : section["sparseness"] is { } sparseness ? Connectivity.Random(sparseness.Number)
        : section["connectivity"]?.ToConnectivity() ?? new ConnectionOptions().Connectivity;

    private static void EditWeights(DeclaredModel model, Section section, SparseConnection connection)
    {
        foreach (Value synapse in section.Each("synapses"))
        {
            synapse.Blame(() =>
            {
                Check.That(synapse.List.Count == 3, "A synapse is [pre, post, weight].");
                connection.Matrix[synapse.List[0].Integer, synapse.List[1].Integer] = (float)synapse.List[2].Number;
            });
        }

        foreach (Value block in section.Each("blocks"))
        {
            block.Blame(() => EditBlock(block.Table, connection));
        }

        section["scale"]?.Blame(() => connection.ScaleWeights((float)section["scale"]!.Number));
        foreach (Value patterns in section.Each("patterns"))
        {
            patterns.Blame(() => LoadPatterns(model, patterns.Table, connection));
        }

        section["clip"]
            ?.Blame(() =>
                connection.ClipWeights(
                    (float)section["clip"]!.Pair.First.Number,
                    (float)section["clip"]!.Pair.Second.Number
                )
            );
    }

    private static void EditBlock(Section block, SparseConnection connection)
    {
        block.Allow("pre", "post", "weight", "scale").AtMostOneOf("weight", "scale");
        (Range? pre, Range? post) = (block["pre"]?.ToRange(), block["post"]?.ToRange());
        if (block["scale"] is { } scale)
        {
            connection.ScaleWeights((float)scale.Number, pre, post);
        }
        else
        {
            connection.SetWeights(block.Required("weight").ToInitializer(), pre, post);
        }
    }

    private static void LoadPatterns(DeclaredModel model, Section patterns, SparseConnection connection)
    {
        patterns.Allow("file", "strength", "n", "overwrite", "chainmode", "ignore_gamma", "post_file");
        connection.LoadPatterns(
            model.Input(patterns.Required("file")),
            patterns.Required("strength").Number,
            new()
            {
                Count = patterns["n"]?.Integer,
                Overwrite = patterns["overwrite"]?.Flag ?? false,
                ChainMode = patterns["chainmode"]?.Flag ?? false,
                IgnoreGamma = patterns["ignore_gamma"]?.Flag ?? false,
                PostFile = patterns["post_file"] is { } file ? model.Input(file) : null,
            }
        );
    }
}
