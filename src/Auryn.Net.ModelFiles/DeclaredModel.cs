namespace Auryn.Net.ModelFiles;

/// <summary>One rank's simulation of a model file, which a program can change before and between runs.</summary>
public sealed class DeclaredModel : IDisposable
{
    private readonly Dictionary<object, Value> sections = [];

    /// <param name="file">The model.</param>
    /// <param name="options">The options that the file does not decide.</param>
    /// <param name="placement">A placement for all groups, in place of the file's.</param>
    /// <param name="resumes">
    /// Whether a checkpoint will supply the weights, so that their files need not exist any more.
    /// </param>
    internal DeclaredModel(ModelFile file, SimulationOptions options, Placement? placement = null, bool resumes = false)
    {
        File = file;
        Placement = placement;
        Resumes = resumes;
        Simulation = file
            .Root.Required("simulation")
            .Blame(() => new Simulation(WithSettings(options, file.Simulation)));
        KeyFacts.Share(file, Simulation.Network.Shared);
        Simulation.Network.Warnings.Locate = Locate;
        file.Root.Required("group");
        Equations = new(this);
        Declare("group", section => GroupReader.Read(this, section));
        Declare("connection", section => ConnectionReader.Read(this, section));
        Declare("stimulus", section => StimulusReader.Read(this, section));
        Declare("monitor", section => MonitorReader.AddMonitor(this, section));
        Declare("checker", section => MonitorReader.AddChecker(this, section));
        Phases = new PhaseReader(this).ReadAll();
    }

    /// <summary>The simulation, to add parts to, to checkpoint, or to run for any time.</summary>
    public Simulation Simulation { get; }

    /// <summary>The file's <c>duration</c> in seconds, if it has one.</summary>
    public double? Duration =>
        File.Simulation["duration"] is { } duration
            ? duration.Blame(() => Check.NotNegative(duration.Number, nameof(duration)))
            : null;

    internal ModelFile File { get; }

    internal EquationReader Equations { get; }

    internal Placement? Placement { get; }

    internal bool Resumes { get; }

    internal List<DeclaredPhase> Phases { get; }

    /// <summary>The paths of the files that the model reads.</summary>
    internal List<string> Inputs { get; } = [];

    internal List<WeightSave> Saves { get; } = [];

    /// <summary>The groups, connections and stimuli of the file, each with the table that declared it.</summary>
    internal IEnumerable<(NetworkPart Part, Section Section)> Parts =>
        Simulation.Network.Parts.Where(sections.ContainsKey).Select(part => (part, sections[part].Table));

    /// <summary>A group, by its name.</summary>
    public SpikingGroup Group(string name) => Group(NameFromProgram(name));

    /// <summary>A group that has variables and takes input, by its name.</summary>
    public NeuronGroup Neurons(string name) => Neurons(NameFromProgram(name));

    /// <summary>A connection, by its name.</summary>
    public SparseConnection Connection(string name) => Connection(NameFromProgram(name));

    /// <summary>A stimulus, by its name.</summary>
    public Stimulus Stimulus(string name) =>
        (Stimulus)Named(NameFromProgram(name), "stimulus", Simulation.Network.StimulusIndex);

    /// <summary>
    /// Collective: runs up to <see cref="Duration"/>, and writes the weights that the file asks to <c>save</c>.
    /// Returns false, and saves nothing, if <see cref="Simulation.RequestStop"/> ended the run.
    /// </summary>
    public bool Run()
    {
        double duration = Duration
            ?? throw new InputException(File.Path, 0, "no duration is given. Add one under [simulation].");
        bool finished = Blame(() => Simulation.RunUntil(duration));
        if (finished)
        {
            SaveWeights();
        }

        return finished;
    }

    /// <summary>
    /// Collective: goes on from a checkpoint, as <c>--resume</c> does. Unlike the simulation's own method, it
    /// treats each connection's <c>learning</c> as a parameter.
    /// </summary>
    public void Resume(string checkpoint, bool newParameters = false) =>
        ModelResume.Resume(this, checkpoint, newParameters);

    /// <summary>Collective: writes the weights that the file asks to <c>save</c>, as they are now.</summary>
    public void SaveWeights() => Saves.ForEach(save => save.Connection.Save(save.File, save.Whole));

    /// <summary>Disposes of the simulation.</summary>
    public void Dispose() => Simulation.Dispose();

    internal SpikingGroup Group(Value name) => (SpikingGroup)Named(name, "group", Simulation.Network.GroupIndex);

    internal NeuronGroup Neurons(Value name) =>
        Group(name) as NeuronGroup
        ?? throw name.Origin.Error($"'{name.Text}' replays a file, so it has no variables and takes no input.");

    internal SparseConnection Connection(Value name) =>
        (SparseConnection)Named(name, "connection", Simulation.Network.ConnectionIndex);

    internal Section SectionOf(NetworkPart part) => sections[part].Table;

    /// <summary>The path of an input file or per-rank set, which must exist.</summary>
    internal string Input(Value file)
    {
        string path = File.Resolve(file);
        file.Blame(() => RankFiles.FindInput(path));
        Inputs.Add(path);

        // Weights are too large to read twice, so they are compared as they are loaded.
        if (!file.Key.Equals("load", StringComparison.OrdinalIgnoreCase))
        {
            file.Blame(() => Simulation.Network.Shared.AddFile(path));
        }

        return path;
    }

    /// <summary>
    /// Makes checkpoints remember the keys that set a part's first values, which the library does not keep.
    /// </summary>
    internal void Remember(NetworkPart part, Section section, params string[] keys)
    {
        IEnumerable<string> given = keys.Where(key => section[key] is not null);
        string fact = string.Join(", ", given.Select(key => $"{key} = {section[key]}"));
        Simulation.Declarations.Add((ModelFacts.Declared + part, fact));
    }

    /// <summary>Points errors that arise only while a part is built at its place in the file.</summary>
    internal T Blame<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (InputException error) when (error.Subject is not null && sections.ContainsKey(error.Subject))
        {
            throw sections[error.Subject].Origin.Error(error.Message, error);
        }
    }

    private static SimulationOptions WithSettings(SimulationOptions options, Section settings) =>
        options with
        {
            Dt = settings["dt"]?.Number ?? options.Dt,
            Seed = settings["seed"]?.Long ?? options.Seed,
            Location = settings["location"]?.OneOf<MemoryLocation>() ?? options.Location,
        };

    private static NetworkPart Named(Value name, string kind, PartIndex parts)
    {
        string wanted = (name with { Key = kind }).Text;
        return parts.Find(Spelling.Composed(wanted))
            ?? throw name.Origin.Error(Check.UnknownText(kind, wanted, parts.Names));
    }

    private string Locate(NetworkPart? part, string key, string message)
    {
        Value? section = part is null ? File.Root["simulation"] : sections.GetValueOrDefault(part);
        Value? place = section?.Table.Search(key) ?? section;
        return place?.Origin.Error(message).Message ?? message;
    }

    private Value NameFromProgram(string name) => new(name, new(File.Path, 0), nameof(name));

    private void Declare(string kind, Func<Section, object> read)
    {
        foreach (Value section in File.Root.Each(kind))
        {
            object part = section.Blame(() => read(section.Table));
            sections[part] = section;
        }
    }
}
