namespace Auryn.Net.ModelFiles;

/// <summary>Reads the <c>params</c> of a <c>Stimulus</c> group.</summary>
internal static class ScheduleReader
{
    public static readonly string[] Keys =
    [
        "file",
        "rate",
        "background",
        "on",
        "off",
        "order",
        "log",
        "start",
        "ignore_gamma",
        "schedule",
    ];

    public static PatternSchedule Read(DeclaredModel model, Section parameters)
    {
        parameters.Allow(Keys);
        var defaults = new PatternSchedule
        {
            File = model.Input(parameters.Required("file")),
            Rate = (float)parameters.Required("rate").Number,
        };
        return defaults with
        {
            Background = (float)(parameters["background"]?.Number ?? defaults.Background),
            On = Fixed(parameters["on"]) ?? defaults.On,
            Off = Fixed(parameters["off"]) ?? defaults.Off,
            RandomOn = Drawn(parameters["on"]),
            RandomOff = Drawn(parameters["off"]),
            Start = parameters["start"]?.Number ?? defaults.Start,
            IgnoreGamma = parameters["ignore_gamma"]?.Flag ?? defaults.IgnoreGamma,
            Schedule = parameters["schedule"] is { } replayed ? model.Input(replayed) : null,
            RandomOrder = parameters["order"]?.OneOf([("sequential", false), ("random", true)]) ?? defaults.RandomOrder,
            Log = parameters["log"]?.Text,
        };
    }

    private static double? Fixed(Value? duration) => duration is { Content: not Section } ? duration.Number : null;

    private static Initializer? Drawn(Value? duration) =>
        duration is { Content: Section } ? duration.ToInitializer() : null;
}
