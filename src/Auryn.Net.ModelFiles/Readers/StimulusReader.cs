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
        IStimulusModel input = ReadInput(model, section);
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

    private static IStimulusModel ReadInput(DeclaredModel model, Section section)
    {
        IStimulusModel plain = section.Required("type").OneOf(model.File.Catalog.Stimuli);
        if (!EquationReader.HasVaryingParameters(section))
        {
            return plain.WithParameters(section);
        }

        EquationInput text = plain switch
        {
            PoissonInput => EquationInput.Poisson(rate: 0, weight: 0),
            CurrentInput => EquationInput.Current(amplitude: 0),
            _ => EquationInput.Noise(mean: 0, sigma: 0),
        };
        text = model.Equations.WithParameters(text, section);
        foreach (ParameterValue required in Parameters.Of(plain).Where(parameter => float.IsNaN(parameter.Value)))
        {
            section.Required("params").Table.Required(required.Name);
        }

        return text;
    }
}
