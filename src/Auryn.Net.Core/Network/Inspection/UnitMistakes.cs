using static System.FormattableString;

namespace Auryn.Net;

/// <summary>Numbers that make sense only in another unit or with another sign.</summary>
internal static class UnitMistakes
{
    /// <summary>Far below any input that matters, and far above one in amperes or siemens.</summary>
    private const float Tiny = 1e-6f;

    /// <summary>A number that was probably meant with a prefix, such as milli.</summary>
    public static Finding? MissingPrefix(string key, float value, string unit)
    {
        (float limit, string name, int exponent) = unit switch
        {
            "V" => (1f, "volts", -3),
            "s" => (1f, "seconds", -3),
            "S" => (0.01f, "siemens", -9),
            "A" => (0.01f, "amperes", -9),
            "F" => (0.01f, "farads", -12),
            _ => (float.PositiveInfinity, "", 0),
        };
        return Math.Abs(value) >= limit ? WithPrefix(key, value, name, exponent) : null;
    }

    public static Finding WithPrefix(string key, float value, string unit, int exponent) =>
        new(key, Invariant($"{key} = {value} is in {unit}. Did you mean {value}e{exponent}?"));

    /// <summary>An input to a variable that was probably meant in amperes or siemens.</summary>
    public static Finding? TinyInput(string key, float value, TableVariable input)
    {
        if (value == 0 || Math.Abs(value) >= Tiny)
        {
            return null;
        }

        StateLayout layout = input.Table.Layout;
        string given = Invariant($"{key} = {value:G4}");
        if (layout.IsConductance(input.Variable))
        {
            return new(
                key,
                $"{given} does next to nothing. A conductance is a multiple of the leak conductance, not in siemens. "
                    + "Divide it by the leak conductance: 1e-9 S over 10e-9 S is 0.1."
            );
        }

        if (layout.Voltages.Contains(input.Variable))
        {
            return new(
                key,
                $"{given} does next to nothing. It is in volts, not in amperes. "
                    + "Divide a current by the leak conductance: 1e-9 A over 30e-9 S is 33e-3 V."
            );
        }

        return null;
    }

    /// <summary>An input that takes a conductance below 0. Any model's count, if their name starts with g_.</summary>
    public static Finding? NegativeConductance(string key, float value, TableVariable input, string advice)
    {
        string name = input.Table.Names[input.Variable];
        bool isConductance =
            input.Table.Layout.IsConductance(input.Variable) || name.StartsWith("g_", StringComparison.Ordinal);
        return value < 0 && isConductance
            ? new(key, Invariant($"a negative {key} ({value:G4}) makes the conductance {name} negative. {advice}"))
            : null;
    }
}
