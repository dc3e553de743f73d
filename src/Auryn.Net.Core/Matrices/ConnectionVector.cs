namespace Auryn.Net;

/// <summary>
/// A copy of a matrix row or column. Arithmetic keeps its kind, and a number converts to a vector that fills any row.
/// </summary>
public abstract class ConnectionVector
{
    private protected ConnectionVector(int length, float[] values)
    {
        Array.ForEach(values, value => Check.Finite(value));
        Length = length;
        Stored = values;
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
        // The result has the kind of the left one.
        bool rightIsNarrower = left is DenseConnectionVector && right is SparseConnectionVector;
        bool onlyLeftIsNumber = left is Filling && right is not Filling;
        if (rightIsNarrower || onlyLeftIsNumber)
        {
            return Combine(right, left, (b, a) => operation(a, b));
        }

        right.RequireLength(left.Length, "the other vector");
        IEnumerable<int> indices = Enumerable.Range(0, left.Stored.Length).Select(left.IndexAt);
        float[] others = right is SparseConnectionVector sparse
            ? sparse.ValuesAt(indices, _ => true, "the other vector")
            : [.. indices.Select(index => right[index])];
        return left.With([.. left.Stored.Zip(others, operation)]);
    }

    private ConnectionVector Map(Func<float, float> operation) => With([.. Stored.Select(operation)]);

    private sealed class Filling(float value) : ConnectionVector(1, [value])
    {
        public override float this[int index] => Stored[0];

        private protected override ConnectionVector With(float[] values) => new Filling(values[0]);
    }
}
