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
    public static IEnumerable<string> In(DeclaredModel model)
    {
        string? step = Thousandfold(model.File.Simulation["dt"], 0.01, "seconds");
        IEnumerable<string?> ofParts = model.Parts.SelectMany(entry => In(entry.Part, entry.Section));
        return ofParts.Prepend(step).OfType<string>();
    }

    private static IEnumerable<string?> In(NetworkPart part, Section section)
    {
        yield return Thousandfold(section["delay"] ?? section["extra_delay"], 1, "seconds");
        yield return Thousandfold(section["state"]?.Table["mem"], 1, "volts");
        foreach ((string name, string unit, _) in Parameters.Of(part.Model))
        {
            Value? given = section["params"]?.Table[name];
            if (unit == "V")
            {
                yield return Thousandfold(given, 1, "volts");
            }
            else if (ShortTimes.Contains(name))
            {
                yield return Thousandfold(given, 1, "seconds");
            }
        }

        if (part is SparseConnection connection && section["weight"] is { Content: long or double } weight)
        {
            yield return OddWeight(connection, weight);
        }
    }

    private static string? Thousandfold(Value? value, double limit, string unit)
    {
        if (value is not { Content: long or double } || Math.Abs(value.Number) < limit)
        {
            return null;
        }

        return At(value, $"{value.Key} = {value} is in {unit}. Did you mean {value}e-3?");
    }

    private static string? OddWeight(SparseConnection connection, Value weight)
    {
        string target = connection.Input.Table.Names[connection.Input.Variable];
        if (weight.Number < 0 && target.StartsWith("g_", StringComparison.Ordinal))
        {
            return At(
                weight,
                $"a negative weight makes the conductance {target} negative. "
                    + "Inhibition is a positive weight with the transmitter GABA."
            );
        }

        bool hasMaximum = Parameters.Of(connection.Model).Any(parameter => parameter.Name == "w_max");
        float highest = hasMaximum ? connection.GetParameter("w_max") : float.PositiveInfinity;
        if (connection.Learning && (float)weight.Number > highest)
        {
            return At(weight, $"the weight is above w_max = {highest}, to which learning will cut it.");
        }

        return null;
    }

    private static string At(Value value, string text) => value.Origin.Error(text).Message;
}
