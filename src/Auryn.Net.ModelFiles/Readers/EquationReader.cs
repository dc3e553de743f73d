namespace Auryn.Net.ModelFiles;

/// <summary>Reads the models that a file writes as equations, and the <c>[series]</c> that they may use.</summary>
internal sealed class EquationReader
{
    public static readonly string[] NeuronKeys =
    [
        "params",
        "state",
        "equations",
        "method",
        "threshold",
        "reset",
        "refractory",
    ];

    private static readonly string[] MethodsOfBrianOnly = ["heun", "milstein", "independent", "gsl", "gsl_rkf45"];

    private readonly DeclaredModel model;

    public EquationReader(DeclaredModel model)
    {
        this.model = model;
        foreach (Value series in model.File.Root["series"]?.Table.Values ?? [])
        {
            Series[series.Key] = ReadSeries(series);
        }

        foreach (Value neuron in model.File.Neurons)
        {
            CheckSyntax(neuron);
        }

        foreach (Value rule in model.File.Rules)
        {
            RuleReader.CheckSyntax(rule);
        }
    }

    public Dictionary<string, TimeSeries> Series { get; } = [];

    /// <summary>Whether some of a part's <c>params</c> need more than a number.</summary>
    public static bool HasVaryingParameters(Section part) =>
        part["params"]
            ?.Table.Values.Any(value => value.Content is Section or List<Value> || value.ToInitializer().Exact is null)
        ?? false;

    /// <summary>The neuron of a definition, with the <c>params</c> and <c>state</c> of a group that uses it.</summary>
    public EquationNeuron Neuron(Value definition, Section group)
    {
        Section table = definition.Table;
        var neuron = new EquationNeuron(definition.Key)
        {
            Equations = table["equations"]?.Formula,
            Method = table["method"] is { } method ? ReadMethod(method) : null,
            Threshold = table["threshold"]?.Formula,
            Reset = table["reset"]?.Formula,
            Refractory = table["refractory"]?.Formula,
        };
        ReadParameters(neuron.Parameters, neuron.Series, table, group);
        IEnumerable<Value> state = ValuesOf(table, "state").Concat(ValuesOf(group, "state"));
        foreach (Value value in state)
        {
            neuron.State[value.Key] = value.ToInitializer();
        }

        return neuron;
    }

    /// <summary>A copy of a model in equations, such as one that a program has added, with a part's <c>params</c>.</summary>
    public TModel WithParameters<TModel>(TModel text, Section part)
        where TModel : class
    {
        TextParameters given = ((ITextModel)text).Given;
        Dictionary<string, Initializer> values = given.Names.ToDictionary(name => name, name => given[name]);
        Dictionary<string, TimeSeries> series = [];
        ReadParameters(values, series, definition: null, part);
        ITextModel copy = ((ITextModel)text).With(new(values));
        IDictionary<string, TimeSeries>? known = (copy as EquationNeuron)?.Series
            ?? (copy as EquationInput)?.Series
            ?? (copy as EquationRule)?.Series;
        foreach ((string name, TimeSeries each) in series)
        {
            known?.TryAdd(name, each);
        }

        return (TModel)copy;
    }

    /// <summary>
    /// Reads the <c>params</c> of a definition, and over them those of a part. A part may also give one that the
    /// definition's text uses and has no value for.
    /// </summary>
    public void ReadParameters(
        IDictionary<string, Initializer> parameters,
        IDictionary<string, TimeSeries> series,
        Section? definition,
        Section part
    )
    {
        foreach ((string name, TimeSeries each) in Series)
        {
            series[name] = each;
        }

        foreach (Value value in ValuesOf(definition, "params"))
        {
            parameters[value.Key] = ReadParameter(value, series);
        }

        HashSet<string> mentioned = [.. NamesIn(definition)];
        foreach (Value value in ValuesOf(part, "params"))
        {
            string name = mentioned.Contains(value.Key)
                ? value.Key
                : value.Blame(() => new TextParameters(parameters).Find(value.Key));
            parameters[name] = ReadParameter(value, series);
        }
    }

    private static IEnumerable<Value> ValuesOf(Section? section, string key) => section?[key]?.Table.Values ?? [];

    private static IEnumerable<string> NamesIn(Section? table) =>
        (table?.Values ?? []).SelectMany(value =>
            value.Content switch
            {
                Section inner when inner["init"] is null && inner["file"] is null => NamesIn(inner),
                string => Lexer.Read(value.Formula).Select(lexeme => lexeme.Text),
                _ => [],
            }
        );

    /// <summary>Its names can be checked only with a group's parameters, but it may have no group.</summary>
    private static void CheckSyntax(Value neuron)
    {
        if (ModelCatalog.InputGroups.Contains(neuron.Key, StringComparer.OrdinalIgnoreCase))
        {
            throw neuron.Origin.Error($"'{neuron.Key}' is the name of a kind of input. Choose another.");
        }

        if (neuron.Table["events"] is { } events)
        {
            throw events.Origin.Error("Brian's custom events are not supported.");
        }

        Section table = neuron.Table.Allow(NeuronKeys);
        LineParser.Equations(table["equations"]?.Formula);
        LineParser.Statements(table["reset"]?.Formula);
    }

    private static IntegrationMethod ReadMethod(Value name)
    {
        IntegrationMethod[] methods = Enum.GetValues<IntegrationMethod>();
        (string Name, IntegrationMethod Method)[] known =
        [
            .. methods.Select(method => (Check.SnakeCase($"{method}"), method)),
        ];
        if (MethodsOfBrianOnly.Contains(name.Text))
        {
            string ours = string.Join(", ", known.Select(entry => entry.Name));
            throw name.Formula.Error($"Brian's method '{name.Text}' is not supported. Choose one of {ours}.");
        }

        return name.Text == "linear" ? IntegrationMethod.Exact : name.OneOf(known);
    }

    /// <summary>A table with a <c>file</c> is a series of the parameter's own.</summary>
    private Initializer ReadParameter(Value value, IDictionary<string, TimeSeries> series)
    {
        if (value.Content is not Section table || table["file"] is null)
        {
            return value.ToInitializer();
        }

        string name = $"file_of_{value.Key}";
        series[name] = ReadSeries(value);
        return $"{name}(t)";
    }

    private TimeSeries ReadSeries(Value series)
    {
        Section? table = (series.Content as Section)?.Allow("file", "interpolate");
        Value file = table?.Required("file") ?? series;
        return file.Blame(() => TimeSeries.Load(model.Input(file), table?["interpolate"]?.Flag ?? false));
    }
}
