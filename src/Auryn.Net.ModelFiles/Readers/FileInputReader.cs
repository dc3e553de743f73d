namespace Auryn.Net.ModelFiles;

/// <summary>Reads the <c>params</c> of a <c>FileInput</c> group.</summary>
internal static class FileInputReader
{
    private static readonly string[] Keys = ["file", "loop", "period", "time_unit", "first_id", "population"];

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
        return model.Simulation.AddFileInput(
            name,
            size,
            file,
            FormatOf(parameters),
            loop,
            parameters["period"]?.Number,
            options
        );
    }

    /// <summary>Gives a group other <c>params</c> from a time on.</summary>
    public static void Replay(DeclaredModel model, Section parameters, SpikingGroup group, double from)
    {
        parameters.Allow(Keys);
        string file = model.Input(parameters.Required("file"));
        bool loop = parameters["loop"]?.Flag ?? false;
        model.Simulation.Replay(group, file, loop, parameters["period"]?.Number, from, FormatOf(parameters));
    }

    private static SpikeFileOptions FormatOf(Section parameters) =>
        new()
        {
            TimeUnit = parameters["time_unit"] is { } unit ? UnitOf(unit) : null,
            FirstId = parameters["first_id"]?.Integer ?? 0,
            Population = parameters["population"]?.Text,
        };

    private static double UnitOf(Value unit) =>
        unit.Content is string name ? unit.Blame(() => TimeUnits.Parse(name)) : unit.Number;
}
