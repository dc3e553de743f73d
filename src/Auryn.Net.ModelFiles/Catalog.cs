namespace Auryn.Net.ModelFiles;

/// <summary>The built-in models by their names in model files, with their defaults.</summary>
internal static class Catalog
{
    public static (string Name, INeuronModel Model)[] Neurons =>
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

    public static (string Name, ILearningRule? Model)[] Rules =>
        [
            ("Static", null),
            ("STDP", new Stdp()),
            ("STDPwd", new StdpWd()),
            ("SymmetricSTDP", new SymmetricStdp()),
            ("Triplet", new Triplet()),
            ("STP", new Stp()),
            ("Consolidation", new Consolidation()),
        ];

    public static (string Name, IPostsynapticModel Model)[] Postsynaptic =>
        [("ExpCurrent", new ExpCurrent()), ("ExpConductance", new ExpConductance())];

    public static (string Name, IStimulusModel Model)[] Stimuli =>
        [("Poisson", new PoissonInput()), ("Current", new CurrentInput()), ("Noise", new NoiseInput())];

    /// <summary>A model with the values of a section's <c>params</c>.</summary>
    public static TModel WithParameters<TModel>(this TModel model, Section section)
        where TModel : class? =>
        (section["params"]?.Table.Values ?? []).Aggregate(model, (before, value) =>
            value.Blame(() => (TModel)Parameters.With<object>(before, value.Key, value.Number))
        );

    /// <summary>Every model's parameters, units and defaults, for <c>--help</c>.</summary>
    public static void Describe(TextWriter output)
    {
        Describe(output, "Neuron models ([[group]] model; also FileInput and Stimulus)", Neurons);
        Describe(output, "Rules ([[connection]] rule)", Rules);
        Describe(output, "Postsynaptic models ([[connection]] postsynaptic.model)", Postsynaptic);
        Describe(output, "Stimuli ([[stimulus]] type)", Stimuli);
    }

    private static void Describe<TModel>(TextWriter output, string title, (string Name, TModel Model)[] models)
    {
        const int Width = 100,
            Indent = 18;
        output.WriteLine($"{title}:");
        foreach ((string name, TModel model) in models)
        {
            string line = $"  {name}".PadRight(Indent);
            foreach ((string parameter, string unit, float value) in Parameters.Of(model))
            {
                string entry = float.IsNaN(value)
                    ? $"{parameter} (required{(unit.Length > 0 ? $", {unit}" : "")})"
                    : $"{parameter} = {value} {unit}".TrimEnd().Replace("E-", "e-", StringComparison.Ordinal);
                if (line.Length + entry.Length > Width)
                {
                    output.WriteLine(line.TrimEnd());
                    line = new(' ', Indent);
                }

                line += $"{entry}, ";
            }

            output.WriteLine(line.TrimEnd(' ', ','));
        }

        output.WriteLine();
    }
}
