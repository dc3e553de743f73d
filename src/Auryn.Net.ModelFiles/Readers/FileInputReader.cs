namespace Auryn.Net.ModelFiles;

/// <summary>Reads the <c>params</c> of a <c>FileInput</c> group.</summary>
internal static class FileInputReader
{
    private static readonly string[] Keys = ["file", "loop", "period"];

    public static SpikingGroup Read(
        DeclaredModel model,
        Section parameters,
        string name,
        int size,
        GroupOptions options
    )
    {
        parameters.Allow(Keys);
        string file = model.Input(parameters.Required("file"));
        bool loop = parameters["loop"]?.Flag ?? false;
        return model.Simulation.AddFileInput(name, size, file, loop, parameters["period"]?.Number, options);
    }

    /// <summary>Gives a group other <c>params</c> from a time on.</summary>
    public static void Replay(DeclaredModel model, Section parameters, SpikingGroup group, double from)
    {
        parameters.Allow(Keys);
        string file = model.Input(parameters.Required("file"));
        model.Simulation.Replay(group, file, parameters["loop"]?.Flag ?? false, parameters["period"]?.Number, from);
    }
}
