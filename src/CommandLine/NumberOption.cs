using System.CommandLine;
using System.Globalization;
using System.Numerics;

namespace SpikeNet.Tools;

/// <summary>An option that takes one finite number within a range. It is null when it is not given.</summary>
internal sealed class NumberOption<T> : Option<T?>
    where T : struct, INumber<T>
{
    public NumberOption(string name, string description, T? least = null, T? most = null)
        : base(name)
    {
        Description = description;
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            // Without thousands separators, so that 0,5 is not read as 5.
            if (
                T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
                && T.IsFinite(value)
                && value >= (least ?? value)
                && value <= (most ?? value)
            )
            {
                return value;
            }

            string range =
                least is null ? ""
                : most is null ? $" of at least {least}"
                : $" from {least} to {most}";
            result.AddError(
                $"{name} takes a {(typeof(T) == typeof(int) ? "whole " : "")}number{range}, not '{text}'"
                    + (text.Contains(',') ? " with a decimal comma" : "")
            );
            return null;
        };
    }
}
