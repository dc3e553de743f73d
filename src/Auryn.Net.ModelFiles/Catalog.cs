namespace Auryn.Net.ModelFiles;

/// <summary>Lists every built-in model's parameters, units and defaults, for <c>--help</c>.</summary>
internal static class Catalog
{
    private const int Width = 100;
    private const int Indent = 18;

    public static void Describe(TextWriter output)
    {
        var catalog = new ModelCatalog();
        Describe(output, "Neuron models ([[group]] model; also FileInput and Stimulus)", catalog.Neurons);
        Describe(output, "Rules ([[connection]] rule)", catalog.Rules);
        Describe(output, "Postsynaptic models ([[connection]] postsynaptic.model)", catalog.Postsynaptic);
        Describe(output, "Stimuli ([[stimulus]] type)", catalog.Stimuli);
    }

    private static void Describe<TModel>(TextWriter output, string title, List<(string Name, TModel Model)> models)
    {
        output.WriteLine($"{title}:");
        foreach ((string name, TModel model) in models)
        {
            string line = $"  {name}".PadRight(Indent);
            foreach ((string parameter, string unit, float value) in Parameters.Of(model))
            {
                string entry = Entry(parameter, unit, value);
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

    private static string Entry(string parameter, string unit, float value)
    {
        if (float.IsNaN(value))
        {
            return unit.Length > 0 ? $"{parameter} (required, {unit})" : $"{parameter} (required)";
        }

        return $"{parameter} = {value} {unit}".TrimEnd().Replace("E-", "e-", StringComparison.Ordinal);
    }
}
