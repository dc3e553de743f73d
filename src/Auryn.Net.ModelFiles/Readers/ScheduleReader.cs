namespace Auryn.Net.ModelFiles;

/// <summary>Reads the <c>params</c> of a <c>Stimulus</c> group.</summary>
internal static class ScheduleReader
{
    public static PatternSchedule Read(DeclaredModel model, Section parameters)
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
