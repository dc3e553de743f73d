namespace Auryn.Net.ModelFiles;

/// <summary>The names that a model file may use: the built-in models, and those that a program adds.</summary>
public sealed class ModelCatalog
{
    /// <summary>The kinds of group that are no neuron model.</summary>
    internal static readonly string[] InputGroups = ["FileInput", "Stimulus"];

    internal ModelCatalog() { }

    internal List<(string Name, INeuronModel Model)> Neurons { get; } =
    [
        ("TIF", new Tif()),
        ("CubaIF", new CubaIF()),
        ("IafPscExp", new IafPscExp()),
        ("IafPscDelta", new IafPscDelta()),
        ("IF", new IF()),
        ("AIF", new Aif()),
        ("AIF2", new Aif2()),
        ("AdEx", new AdEx()),
        ("Izhikevich", new Izhikevich()),
        ("Poisson", new Poisson()),
    ];

    internal List<(string Name, ILearningRule? Model)> Rules { get; } =
    [
        ("Static", null),
        ("STDP", new Stdp()),
        ("STDPwd", new StdpWd()),
        ("SymmetricSTDP", new SymmetricStdp()),
        ("Triplet", new Triplet()),
        ("STP", new Stp()),
        ("Consolidation", new Consolidation()),
    ];

    internal List<(string Name, IPostsynapticModel Model)> Postsynaptic { get; } =
    [("ExpCurrent", new ExpCurrent()), ("ExpConductance", new ExpConductance())];

    internal List<(string Name, IStimulusModel Model)> Stimuli { get; } =
    [("Poisson", new PoissonInput()), ("Current", new CurrentInput()), ("Noise", new NoiseInput())];

    internal List<(string Name, MonitorType Type)> Monitors { get; } = [.. BuiltInMonitors.Monitors];

    internal List<(string Name, MonitorType Type)> Checkers { get; } = [.. BuiltInMonitors.Checkers];

    /// <summary>
    /// Adds a name for a group's <c>model</c>. Its parameters are the defaults of <c>params</c>. Like the other
    /// methods, it takes the place of a model of that name, so a program keeps working when a release adds one.
    /// </summary>
    public void AddNeuron(string name, INeuronModel model) => Add(Neurons, name, model);

    /// <summary>Adds a name for a connection's <c>rule</c>.</summary>
    public void AddRule(string name, ILearningRule rule) => Add(Rules, name, rule);

    /// <summary>Adds a name for a connection's <c>postsynaptic.model</c>.</summary>
    public void AddPostsynaptic(string name, IPostsynapticModel model) => Add(Postsynaptic, name, model);

    /// <summary>Adds a <c>type</c> of <c>[[monitor]]</c>.</summary>
    /// <param name="name">The type's name.</param>
    /// <param name="keys">The keys that it takes besides <c>type</c>, <c>name</c> and <c>source</c>.</param>
    /// <param name="create">Makes the monitor from the values of those keys.</param>
    public void AddMonitor(string name, IEnumerable<string> keys, Func<MonitorKeys, NetworkMonitor> create) =>
        Add(Monitors, name, new MonitorType([.. keys], create));

    /// <summary>Adds a <c>type</c> of <c>[[checker]]</c>, as <see cref="AddMonitor"/> does.</summary>
    public void AddChecker(string name, IEnumerable<string> keys, Func<MonitorKeys, Checker> create) =>
        Add(Checkers, name, new MonitorType([.. keys], create));

    private static void Add<T>(List<(string Name, T Entry)> entries, string name, T entry)
    {
        Check.That(!string.IsNullOrWhiteSpace(name), "A model needs a name.");
        ArgumentNullException.ThrowIfNull(entry);
        entries.RemoveAll(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        entries.Add((name, entry));
    }
}
