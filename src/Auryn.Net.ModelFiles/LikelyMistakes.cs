namespace Auryn.Net.ModelFiles;

/// <summary>Finds values that can be simulated but are hardly meant, such as millivolts where volts belong.</summary>
internal static class LikelyMistakes
{
    /// <summary>Times that no one means to be a second or longer.</summary>
    private static readonly string[] ShortTimes =
    [
        "tau_mem",
        "tau_ampa",
        "tau_gaba",
        "tau_syn",
        "tau_thr",
        "refractory_period",
        "tau_pre",
        "tau_post",
        "tau_plus",
        "tau_minus",
    ];

    /// <summary>A warning for each, with its place in the file.</summary>
    public static IEnumerable<string> In(DeclaredModel model) =>
        model
            .Parts.SelectMany(entry => In(entry.Part, entry.Section))
            .Prepend(Thousandfold(model.File.Simulation["dt"], 0.01, "seconds"))
            .OfType<string>();

    private static IEnumerable<string?> In(NetworkPart part, Section section) =>
        [
            Thousandfold(section["delay"] ?? section["extra_delay"], 1, "seconds"),
            Thousandfold(section["state"]?.Table["mem"], 1, "volts"),
            .. Parameters
                .Of(part.Model)
                .Select(parameter => (Value: section["params"]?.Table[parameter.Name], parameter.Name, parameter.Unit))
                .Select(given =>
                    given.Unit == "V" ? Thousandfold(given.Value, 1, "volts")
                    : ShortTimes.Contains(given.Name) ? Thousandfold(given.Value, 1, "seconds")
                    : null
                ),
            part is SparseConnection connection && section["weight"] is { Content: long or double } weight
                ? OddWeight(connection, weight)
                : null,
        ];

    private static string? Thousandfold(Value? value, double limit, string unit) =>
        value is { Content: long or double } && Math.Abs(value.Number) >= limit
            ? At(value, $"{value.Key} = {value} is in {unit}. Did you mean {value}e-3?")
            : null;

    private static string? OddWeight(SparseConnection connection, Value weight)
    {
        string target = connection.Input.Table.Names[connection.Input.Variable];
        float? highest = Parameters
            .Of(connection.Model)
            .Where(parameter => parameter.Name == "w_max")
            .Select(parameter => (float?)parameter.Value)
            .FirstOrDefault();
        return weight.Number < 0 && target.StartsWith("g_", StringComparison.Ordinal)
                ? At(
                    weight,
                    $"a negative weight makes the conductance {target} negative. Inhibition is a positive weight with the transmitter GABA."
                )
            : connection.Learning && (float)weight.Number > highest
                ? At(weight, $"the weight is above w_max = {highest}, to which learning will cut it.")
            : null;
    }

    private static string At(Value value, string text) => value.Origin.Error(text).Message;
}
