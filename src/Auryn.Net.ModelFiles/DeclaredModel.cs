namespace Auryn.Net.ModelFiles;

/// <summary>One rank's simulation of a model file, declared through the library's public API.</summary>
internal sealed class DeclaredModel : IDisposable
{
    private readonly Dictionary<object, Value> sections = [];

    /// <param name="file">The model.</param>
    /// <param name="options">The options that the file does not decide.</param>
    /// <param name="placement">A placement for all groups, in place of the file's.</param>
    /// <param name="resumes">
    /// Whether a checkpoint will supply the weights, so that their files need not exist any more.
    /// </param>
    public DeclaredModel(ModelFile file, SimulationOptions options, Placement? placement = null, bool resumes = false)
    {
        (File, Placement, Resumes) = (file, placement, resumes);
        Section settings = file.Simulation;
        Simulation = file
            .Root.Required("simulation")
            .Blame(() =>
                new Simulation(
                    options with
                    {
                        Dt = settings["dt"]?.Number ?? options.Dt,
                        Seed = settings["seed"]?.Long ?? options.Seed,
                        Location = settings["location"]?.OneOf<MemoryLocation>() ?? options.Location,
                    }
                )
            );
        file.Root.Required("group");
        Declare("group", section => GroupReader.Read(this, section));
        Declare("connection", section => ConnectionReader.Read(this, section));
        Declare("stimulus", section => StimulusReader.Read(this, section));
        Declare("monitor", section => Simulation.Add(MonitorReader.ReadMonitor(this, section)));
        Declare("checker", section => Simulation.Add(MonitorReader.ReadChecker(this, section)));
    }

    public ModelFile File { get; }

    public Simulation Simulation { get; }

    public Placement? Placement { get; }

    public bool Resumes { get; }

    public List<(SparseConnection Connection, string File, bool Whole)> Saves { get; } = [];

    /// <summary>The groups, connections and stimuli, each with the table that declared it.</summary>
    public IEnumerable<(NetworkPart Part, Section Section)> Parts =>
        Simulation.Network.Parts.Select(part => (part, sections[part].Table));

    public SpikingGroup Group(Value name) => Named(name, "group", Simulation.Network.Groups);

    public NeuronGroup Neurons(Value name) =>
        Group(name) as NeuronGroup
        ?? throw name.Origin.Error($"'{name.Text}' replays a file, so it has no variables and takes no input.");

    public SparseConnection Connection(Value name) => Named(name, "connection", Simulation.Network.Connections);

    /// <summary>The path of an input file or per-rank set, which must exist.</summary>
    public string Input(Value file)
    {
        string path = File.Resolve(file);
        file.Blame(() => RankFiles.FindInput(path));
        return path;
    }

    /// <summary>
    /// Makes checkpoints remember the keys that set a part's first values, which the library does not keep.
    /// </summary>
    public void Remember(NetworkPart part, Section section, params string[] keys) =>
        Simulation.Declarations.Add(
            (
                ModelFacts.Declared + part,
                string.Join(", ", keys.Where(key => section[key] is not null).Select(key => $"{key} = {section[key]}"))
            )
        );

    /// <summary>Points errors that arise only while a part is built at its place in the file.</summary>
    public T Blame<T>(Func<T> action)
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

    public void Dispose() => Simulation.Dispose();

    private static TPart Named<TPart>(Value name, string kind, List<TPart> parts)
        where TPart : NetworkPart => (name with { Key = kind }).OneOf(parts.Select(part => (part.Name, part)));

    private void Declare(string kind, Func<Section, object> read)
    {
        foreach (Value section in File.Root.Each(kind))
        {
            sections[section.Blame(() => read(section.Table))] = section;
        }
    }
}
