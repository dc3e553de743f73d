namespace Auryn.Net;

/// <summary>
/// Marks a model's float property as a parameter. Its name in snake case (<c>TauMem</c> is <c>tau_mem</c>) serves
/// in model files, checkpoints and <c>SetParameter</c>. A default of NaN makes it required.
/// </summary>
/// <param name="unit">The unit, such as "s", "V" or "Hz".</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ParameterAttribute(string unit = "") : Attribute
{
    /// <summary>The unit; empty for a pure number.</summary>
    public string Unit => unit;
}
