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
        section.Allow(Keys);
        section.AtMostOneOf("first", "neurons");
        NeuronGroup target = model.Neurons(section.Required("target"));
        IStimulusModel input = section.Required("type").OneOf(model.File.Catalog.Stimuli).WithParameters(section);
        var defaults = new StimulusOptions();
        var options = new StimulusOptions
        {
            Name = section["name"]?.Text,
            Variable = section["variable"]?.Text ?? defaults.Variable,
            Start = section["start"]?.Number ?? defaults.Start,
            Stop = section["stop"]?.Number ?? defaults.Stop,
            Neurons = ReadNeurons(section, target.Size),
        };
        return model.Simulation.Stimulate(target, input, options);
    }

    public static IEnumerable<int>? ReadNeurons(Section section, int size)
    {
        if (section["first"]?.Integer is int first)
        {
            Check.NotNegative(first);
            return Enumerable.Range(0, Math.Min(size, first));
        }

        return section["neurons"]?.List.Select(neuron => neuron.Integer);
    }
}
