namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[group]]</c>.</summary>
internal static class GroupReader
{
    public static readonly string[] Keys = ["name", "model", "size", "delay", "distribution", "params", "state"];

    public static SpikingGroup Read(DeclaredModel model, Section section)
    {
        (string name, int size) = (section.Allow(Keys).Required("name").Text, section.Required("size").Integer);
        Placement declared = section["distribution"]?.ToPlacement() ?? Placement.RoundRobin;
        var options = new GroupOptions { Delay = section["delay"]?.Number, Placement = model.Placement ?? declared };
        SpikingGroup group = section
            .Required("model")
            .OneOf<Func<SpikingGroup>>([
                .. Catalog.Neurons.Select(entry =>
                    (
                        entry.Name,
                        (Func<SpikingGroup>)(
                            () => model.Simulation.AddNeurons(name, size, entry.Model.WithParameters(section), options)
                        )
                    )
                ),
                ("FileInput", () => ReadFileInput(model, section.Required("params").Table, name, size, options)),
                ("Stimulus", () =>
                    model.Simulation.AddStimulusGroup(
                        name,
                        size,
                        ReadSchedule(model, section.Required("params").Table),
                        options
                    )
                ),
            ])();
        if (section["state"] is { } state)
        {
            state.Apply(model.Neurons(state with { Content = name }).State, size);
        }

        model.Remember(group, section, "state");
        return group;
    }

    /// <summary>A group's model as the manual spells it.</summary>
    public static string ModelName(Section section) =>
        section
            .Required("model")
            .OneOf(
                Catalog
                    .Neurons.Select(entry => entry.Name)
                    .Concat(["FileInput", "Stimulus"])
                    .Select(name => (name, name))
            );

    private static SpikingGroup ReadFileInput(
        DeclaredModel model,
        Section parameters,
        string name,
        int size,
        GroupOptions options
    ) =>
        model.Simulation.AddFileInput(
            name,
            size,
            model.Input(parameters.Allow("file", "loop", "period").Required("file")),
            parameters["loop"]?.Flag ?? false,
            parameters["period"]?.Number,
            options
        );

    private static PatternSchedule ReadSchedule(DeclaredModel model, Section parameters)
    {
        parameters.Allow("file", "rate", "background", "on", "off", "order", "log");
        var defaults = new PatternSchedule
        {
            File = model.Input(parameters.Required("file")),
            Rate = (float)parameters.Required("rate").Number,
        };
        return defaults with
        {
            Background = (float)(parameters["background"]?.Number ?? defaults.Background),
            On = parameters["on"]?.Number ?? defaults.On,
            Off = parameters["off"]?.Number ?? defaults.Off,
            RandomOrder = parameters["order"]?.OneOf([("sequential", false), ("random", true)]) ?? defaults.RandomOrder,
            Log = parameters["log"]?.Text,
        };
    }
}
