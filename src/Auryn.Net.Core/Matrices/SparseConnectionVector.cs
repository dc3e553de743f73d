namespace Auryn.Net;

/// <summary>A row or column with values at its synapses only.</summary>
public sealed class SparseConnectionVector : ConnectionVector
{
    private readonly int[] indices;

    /// <summary>Creates a vector from ascending global indices and a value for each.</summary>
    public SparseConnectionVector(int length, ReadOnlySpan<int> indices, ReadOnlySpan<float> values)
        : base(length, values.ToArray())
    {
        Check.That(indices.Length == values.Length, $"There are {indices.Length} indices but {values.Length} values.");
        this.indices = indices.ToArray();
        Array.ForEach(this.indices, index => Check.Index(index, length));
        Check.That(this.indices.SequenceEqual(this.indices.Order()), "The indices of a sparse vector must ascend.");
    }

    /// <summary>The global indices of <see cref="ConnectionVector.Values"/>.</summary>
    public ReadOnlySpan<int> Indices => indices;

    /// <inheritdoc/>
    public override float this[int index]
    {
        get
        {
            int slot = Array.BinarySearch(indices, Check.Index(index, Length));
            return slot >= 0 ? Stored[slot] : 0;
        }
    }

    /// <summary>The same vector with zeros at the other indices.</summary>
    public DenseConnectionVector ToDense()
    {
        float[] dense = new float[Length];
        for (int slot = 0; slot < indices.Length; slot++)
        {
            dense[indices[slot]] += Stored[slot];
        }

        return new(dense);
    }

    internal override IEnumerable<int> NonZeroIndices(int length) => indices.Where((_, slot) => Stored[slot] != 0);

    /// <summary>The values that concern this rank, whose indices must be exactly the expected ones.</summary>
    internal float[] ValuesAt(IEnumerable<int> expected, Func<int, bool> isHere, string line)
    {
        if (!indices.Where(isHere).SequenceEqual(expected))
        {
            throw new InputException(
                $"The sparse vector's indices differ from those of {line}. "
                    + "Use a dense vector or a number, or insert and remove single elements of a Dynamic matrix."
            );
        }

        return [.. Stored.Where((_, slot) => isHere(indices[slot]))];
    }

    private protected override ConnectionVector With(float[] values) =>
        new SparseConnectionVector(Length, indices, values);

    private protected override int IndexAt(int slot) => indices[slot];
}
