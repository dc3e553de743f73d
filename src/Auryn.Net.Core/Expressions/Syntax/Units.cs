namespace Auryn.Net;

/// <summary>The names that mean the same number everywhere. A unit is its factor in SI.</summary>
internal static class Units
{
    /// <summary>Those that an error offers.</summary>
    public static readonly string[] Common = "second ms volt mV nA pA nS pF Mohm Hz kHz pi".Split(' ');

    private static readonly string[] Words = "second volt amp siemens farad ohm hertz Hz metre meter molar".Split(' ');

    // Alone, these letters are too easily a misspelt parameter, so they count only after a prefix.
    private static readonly string[] Letters = ["s", "V", "A", "S", "F", "m"];

    public static double? Find(string name) =>
        name switch
        {
            "pi" => Math.PI,
            "True" => 1,
            "False" => 0,
            "inf" => double.PositiveInfinity,
            "cm" => 1e-2,
            "mM" => 1,
            "uM" => 1e-3,
            _ when Words.Contains(name) => 1,
            _ when Words.Contains(name[1..]) || Letters.Contains(name[1..]) => FactorOf(name[0]),
            _ => null,
        };

    public static string NoUnit(string name) =>
        name switch
        {
            "s" or "sec" or "seconds" => "Write 'second' for seconds.",
            "V" => "Write 'volt' for volts.",
            _ => $"'{name}' is not a unit. To multiply, put * before it. Units: {string.Join(", ", Common[..^1])}.",
        };

    private static double? FactorOf(char prefix) =>
        prefix switch
        {
            'p' => 1e-12,
            'n' => 1e-9,
            'u' or 'µ' or 'μ' => 1e-6,
            'm' => 1e-3,
            'k' => 1e3,
            'M' => 1e6,
            'G' => 1e9,
            _ => null,
        };
}
