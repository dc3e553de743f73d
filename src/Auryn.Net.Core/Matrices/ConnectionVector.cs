namespace Auryn.Net;

/// <summary>
/// A copy of a matrix row or column. Arithmetic keeps its kind, and a number converts to a vector that fills any row.
/// </summary>
public abstract class ConnectionVector
{
    private protected ConnectionVector(int length, float[] values)
    {
        Array.ForEach(values, value => Check.Finite(value));
        (Length, Stored) = (length, values);
    }

    /// <summary>The length of the row or column.</summary>
    public int Length { get; }

    /// <summary>The stored values: all of a dense vector, and of a sparse one those at its indices.</summary>
    public ReadOnlySpan<float> Values => Stored;

    private protected float[] Stored { get; }

    /// <summary>The value at a global index; 0 where a sparse vector has none.</summary>
    public abstract float this[int index] { get; }

    /// <summary>The same value at every synapse of a row or column.</summary>
    public static implicit operator ConnectionVector(float value) => new Filling(value);

    /// <summary>Scales the stored values.</summary>
    public static ConnectionVector operator *(float factor, ConnectionVector vector) =>
        vector.Map(value => factor * value);

    /// <summary>Divides the stored values.</summary>
    public static ConnectionVector operator /(ConnectionVector vector, float divisor) =>
        vector.Map(value => value / divisor);

    /// <summary>Negates the stored values.</summary>
    public static ConnectionVector operator -(ConnectionVector vector) => vector.Map(value => -value);

    /// <summary>Adds element by element. If either is sparse, the other is sampled at its indices.</summary>
    public static ConnectionVector operator +(ConnectionVector left, ConnectionVector right) =>
        Combine(left, right, (a, b) => a + b);

    /// <summary>Subtracts element by element. If either is sparse, the other is sampled at its indices.</summary>
    public static ConnectionVector operator -(ConnectionVector left, ConnectionVector right) =>
        Combine(left, right, (a, b) => a - b);

    /// <summary>Multiplies element by element. If either is sparse, the other is sampled at its indices.</summary>
    public static ConnectionVector operator *(ConnectionVector left, ConnectionVector right) =>
        Combine(left, right, (a, b) => a * b);

    internal void RequireLength(int length, string line) =>
        Check.That(
            this is Filling || Length == length,
            $"The vector has length {Length}, but {line} has length {length}."
        );

    internal virtual IEnumerable<int> NonZeroIndices(int length) =>
        Enumerable.Range(0, length).Where(index => this[index] != 0);

    private protected abstract ConnectionVector With(float[] values);

    private protected virtual int IndexAt(int slot) => slot;

    private static ConnectionVector Combine(
        ConnectionVector left,
        ConnectionVector right,
        Func<float, float, float> operation
    )
    {
        if (left is Filling ? right is not Filling : left is DenseConnectionVector && right is SparseConnectionVector)
        {
            return Combine(right, left, (b, a) => operation(a, b));
        }

        right.RequireLength(left.Length, "the other vector");
        float[] others = right is SparseConnectionVector sparse
            ? sparse.ValuesAt(
                Enumerable.Range(0, left.Stored.Length).Select(left.IndexAt),
                _ => true,
                "the other vector"
            )
            : [.. left.Stored.Select((_, slot) => right[left.IndexAt(slot)])];
        return left.With([.. left.Stored.Zip(others, operation)]);
    }

    private ConnectionVector Map(Func<float, float> operation) => With([.. Stored.Select(operation)]);

    private sealed class Filling(float value) : ConnectionVector(1, [value])
    {
        public override float this[int index] => Stored[0];

        private protected override ConnectionVector With(float[] values) => new Filling(values[0]);
    }
}

/// <summary>A row or column with a value for every neuron.</summary>
/// <param name="values">One value per neuron.</param>
public sealed class DenseConnectionVector(params ReadOnlySpan<float> values)
    : ConnectionVector(values.Length, values.ToArray())
{
    /// <inheritdoc/>
    public override float this[int index] => Stored[Check.Index(index, Length)];

    private protected override ConnectionVector With(float[] values) => new DenseConnectionVector(values);
}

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
    public override float this[int index] =>
        Array.BinarySearch(indices, Check.Index(index, Length)) is >= 0 and var slot ? Stored[slot] : 0;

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
    internal float[] ValuesAt(IEnumerable<int> expected, Func<int, bool> isHere, string line) =>
        indices.Where(isHere).SequenceEqual(expected)
            ? [.. Stored.Where((_, slot) => isHere(indices[slot]))]
            : throw new InputException(
                $"The sparse vector's indices differ from those of {line}. Use a dense vector or a number, or insert and remove single elements of a Dynamic matrix."
            );

    private protected override ConnectionVector With(float[] values) =>
        new SparseConnectionVector(Length, indices, values);

    private protected override int IndexAt(int slot) => indices[slot];
}
