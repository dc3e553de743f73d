namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[group]]</c>.</summary>
internal static class GroupReader
{
    public static readonly string[] Keys = ["name", "model", "size", "delay", "distribution", "params", "state"];

    public static SpikingGroup Read(DeclaredModel model, Section section)
    {
        section.Allow(Keys);
        string name = section.Required("name").Text;
        int size = section.Required("size").Integer;
        Placement declared = section["distribution"]?.ToPlacement() ?? Placement.RoundRobin;
        var options = new GroupOptions { Delay = section["delay"]?.Number, Placement = model.Placement ?? declared };
        SpikingGroup group = model.File.ModelNameOf(section) switch
        {
            "FileInput" => FileInputReader.Read(model, section.Required("params").Table, name, size, options),
            "Stimulus" => model.Simulation.AddStimulusGroup(
                name,
                size,
                ScheduleReader.Read(model, section.Required("params").Table),
                options
            ),
            _ => model.Simulation.AddNeurons(name, size, ReadNeuronModel(model, section), options),
        };
        if (section["state"] is { } state && model.File.DefinitionOf(section) is null)
        {
            NeuronGroup neurons = model.Neurons(state with { Content = name });
            state.Apply(neurons.State, size);
        }

        model.Remember(group, section, "state");
        return group;
    }

    /// <summary>A group's model as the manual spells it, or as the file does if it is not built in.</summary>
    public static string ModelName(Section section)
    {
        string written = section.Required("model").Text;
        IEnumerable<string> builtIn = new ModelCatalog()
            .Neurons.Select(entry => entry.Name)
            .Concat(ModelCatalog.InputGroups);
        return builtIn.FirstOrDefault(name => name.Equals(written, StringComparison.OrdinalIgnoreCase)) ?? written;
    }

    private static INeuronModel ReadNeuronModel(DeclaredModel model, Section section)
    {
        if (model.File.DefinitionOf(section) is { } definition)
        {
            return model.Equations.Neuron(definition, section);
        }

        INeuronModel named = section.Required("model").OneOf(model.File.Catalog.Neurons);
        if (named is Poisson && EquationReader.HasVaryingParameters(section))
        {
            section.Required("params").Table.Required("rate");
            named = EquationNeuron.Poisson(rate: 0);
        }

        return named is ITextModel ? model.Equations.WithParameters(named, section) : named.WithParameters(section);
    }
}
