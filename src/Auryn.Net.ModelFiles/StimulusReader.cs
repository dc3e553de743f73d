namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[stimulus]]</c>.</summary>
internal static class StimulusReader
{
    public static readonly string[] Keys =
    [
        "name",
        "type",
        "target",
        "variable",
        "start",
        "stop",
        "first",
        "neurons",
        "params",
    ];

    public static Stimulus Read(DeclaredModel model, Section section)
    {
        section.Allow(Keys).AtMostOneOf("first", "neurons");
        NeuronGroup target = model.Neurons(section.Required("target"));
        var defaults = new StimulusOptions();
        return model.Simulation.Stimulate(
            target,
            section.Required("type").OneOf(Catalog.Stimuli).WithParameters(section),
            new()
            {
                Name = section["name"]?.Text,
                Variable = section["variable"]?.Text ?? defaults.Variable,
                Start = section["start"]?.Number ?? defaults.Start,
                Stop = section["stop"]?.Number ?? defaults.Stop,
                Neurons = section["first"]?.Integer is int first
                    ? Enumerable.Range(0, Math.Min(target.Size, (int)Check.NotNegative(first)))
                    : section["neurons"]?.List.Select(neuron => neuron.Integer),
            }
        );
    }
}
