namespace Auryn.Net.ModelFiles;

/// <summary>Reads the <c>params</c> of a <c>FileInput</c> group.</summary>
internal static class FileInputReader
{
    public static SpikingGroup Read(
        DeclaredModel model,
        Section parameters,
        string name,
        int size,
        GroupOptions options
    )
    {
        parameters.Allow("file", "loop", "period");
        string file = model.Input(parameters.Required("file"));
        bool loop = parameters["loop"]?.Flag ?? false;
        return model.Simulation.AddFileInput(name, size, file, loop, parameters["period"]?.Number, options);
    }
}
