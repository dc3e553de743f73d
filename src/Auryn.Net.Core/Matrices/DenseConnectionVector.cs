namespace Auryn.Net;

/// <summary>A row or column with a value for every neuron.</summary>
/// <param name="values">One value per neuron.</param>
public sealed class DenseConnectionVector(params ReadOnlySpan<float> values)
    : ConnectionVector(values.Length, values.ToArray())
{
    /// <inheritdoc/>
    public override float this[int index] => Stored[Check.Index(index, Length)];

    private protected override ConnectionVector With(float[] values) => new DenseConnectionVector(values);
}
