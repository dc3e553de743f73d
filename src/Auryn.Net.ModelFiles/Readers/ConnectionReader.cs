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
        "delay",
        "extra_delay",
        "rule",
        "params",
        "signals",
        "learning",
        .. WeightEdits.Keys,
        "save",
        "save_whole",
    ];

    public static SparseConnection Read(DeclaredModel model, Section section)
    {
        section.Allow(Keys);
        section.AtMostOneOf("sparseness", "connectivity", "load");
        section.AtMostOneOf("weight", "load");
        section.AtMostOneOf("transmitter", "target", "postsynaptic");
        SpikingGroup source = model.Group(section.Required("from"));
        NeuronGroup target = model.Neurons(section.Required("to"));
        string name = section["name"]?.Text ?? $"{source.Name}_{target.Name}";
        SparseConnection connection = model.Simulation.Connect(
            name,
            source,
            target,
            ReadOptions(model, section, target)
        );
        connection.Learning = section["learning"]?.Flag ?? true;
        section["postsynaptic"]?.Table["state"]?.Apply(connection.PostsynapticState, target.Size);
        if (!model.Resumes)
        {
            WeightEdits.Apply(model, section, connection);
        }

        if (section["save"] is { } save)
        {
            bool whole = section["save_whole"]?.Flag ?? false;
            save.Blame(() => SaveAtTheEnd(model, new(connection, save.Text, whole)));
        }

        model.Remember(
            connection,
            section,
            ["weight", "sparseness", "connectivity", "load", "delay", "postsynaptic", "signals", .. WeightEdits.Keys]
        );
        return connection;
    }

    private static ConnectionOptions ReadOptions(DeclaredModel model, Section section, NeuronGroup target)
    {
        ModelCatalog catalog = model.File.Catalog;
        Section? postsynaptic = section["postsynaptic"]?.Table.Allow("model", "params", "state");
        return new()
        {
            Weight = section["load"] is null ? ReadForSynapses(model, section.Required("weight")) : 0,
            Connectivity = ReadConnectivity(model, section),
            Transmitter = section["transmitter"] is { } transmitter ? ReadTransmitter(transmitter) : default,
            TargetVariable = section["target"] is { } variable ? ReadVariable(variable, target.State) : null,
            Postsynaptic = postsynaptic?.Required("model").OneOf(catalog.Postsynaptic).WithParameters(postsynaptic),
            Rule = RuleReader.Read(model, section),
            Signals = RuleReader.ReadSignals(model, section),
            Matrix = section["matrix"] is { } matrix ? matrix.Blame(() => MatrixTypes.Parse(matrix.Text)) : default,
            Delay = section["delay"] is { } delay ? ReadForSynapses(model, delay) : null,
            ExtraDelay = section["extra_delay"]?.Number ?? 0,
            Location = section["location"]?.OneOf<MemoryLocation>(),
            MaxRowLength = section["max_row_length"]?.Integer,
            MaxColumnLength = section["max_column_length"]?.Integer,
        };
    }

    /// <summary>Mistakes show even if no synapse is drawn, as in a plan or a resumed run.</summary>
    private static Initializer ReadForSynapses(DeclaredModel model, Value value)
    {
        Initializer initializer = value.ToInitializer();
        value.Blame(() => initializer.ForSynapses(model.Simulation.Network.Dt));
        return initializer;
    }

    private static TransmitterType ReadTransmitter(Value name) =>
        name.OneOf(Enum.GetValues<TransmitterType>().Select(type => (type.ToString().ToUpperInvariant(), type)));

    private static string ReadVariable(Value name, StateTable state) =>
        name.Blame(() => state.Names[state.IndexOf(name.Text)]);

    private static Connectivity ReadConnectivity(DeclaredModel model, Section section)
    {
        if (section["load"] is { } file)
        {
            string path = model.Resumes ? model.File.Resolve(file) : model.Input(file);
            return Connectivity.FromFile(path, section["accept_wrong_count"]?.Flag ?? false);
        }

        if (section["sparseness"] is { } sparseness)
        {
            return Connectivity.Random(sparseness.Number);
        }

        return section["connectivity"]?.ToConnectivity() ?? new ConnectionOptions().Connectivity;
    }

    private static void SaveAtTheEnd(DeclaredModel model, WeightSave save)
    {
        bool namesFile = Path.GetFileName(save.File).Length > 0 && !save.File.Contains('\0', StringComparison.Ordinal);
        Check.That(namesFile, "'save' must name a file.");
        Network network = model.Simulation.Network;
        network.OutputNames.Claim(network.OutputPath(save.File), perRank: !save.Whole);
        model.Saves.Add(save);
    }
}
