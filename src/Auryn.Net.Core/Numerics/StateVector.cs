using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>
/// One float for each synapse that this rank holds. Operations run on vector instructions, or on the GPU
/// while the values are there, and involve no other rank.
/// </summary>
public sealed class StateVector
{
    private const int Chunk = 1 << 28;

    internal StateVector(long capacity) => Values = new(capacity);

    /// <summary>The number of values.</summary>
    public long Length { get; internal set; }

    internal HostArray<float> Values { get; set; }

    /// <summary>The value at a synapse's <see cref="Synapse.Position"/>.</summary>
    public float this[long position]
    {
        get => Values.Get(Checked(position));
        set => Values.Set(Checked(position), value);
    }

    /// <summary><c>x = value</c></summary>
    public void Fill(float value) => Apply(VectorOperation.Fill, value);

    /// <summary><c>x = other</c></summary>
    public void CopyFrom(StateVector other) => Apply(VectorOperation.Copy, other: other);

    /// <summary><c>x *= factor</c></summary>
    public void Scale(float factor) => Apply(VectorOperation.Scale, factor);

    /// <summary><c>x += value</c></summary>
    public void Add(float value) => Apply(VectorOperation.Shift, value);

    /// <summary><c>x += other</c></summary>
    public void Add(StateVector other) => Saxpy(1, other);

    /// <summary><c>x -= other</c></summary>
    public void Subtract(StateVector other) => Saxpy(-1, other);

    /// <summary><c>x *= other</c></summary>
    public void Multiply(StateVector other) => Apply(VectorOperation.Multiply, other: other);

    /// <summary><c>x += factor * other</c></summary>
    public void Saxpy(float factor, StateVector other) => Apply(VectorOperation.Saxpy, factor, other: other);

    /// <summary><c>x = min(max, max(min, x))</c></summary>
    public void Clip(float min, float max)
    {
        Check.Ordered(min, max);
        Apply(VectorOperation.Clip, min, max);
    }

    /// <summary>The statistics of this rank's values.</summary>
    public Statistics GetStatistics()
    {
        var tally = new Tally();
        for (long start = 0; start < Length; start += Chunk)
        {
            tally.Add(Values.Read(start, (int)Math.Min(Chunk, Length - start)));
        }

        return tally.ToStatistics();
    }

    internal void Apply(VectorOperation operation, float a = 0, float b = 0, StateVector? other = null)
    {
        if (other is not null && other.Length != Length)
        {
            throw new InputException(
                $"The state vectors have {Length} and {other.Length} values. Combine states of one matrix."
            );
        }

        if (Values.Device?.TryApply(operation, a, b, other?.Values) == true)
        {
            return;
        }

        for (long start = 0; start < Length; start += Chunk)
        {
            int count = (int)Math.Min(Chunk, Length - start);
            Apply(operation, Values.Write(start, count), a, b, other is null ? [] : other.Values.Read(start, count));
        }
    }

    private static void Apply(VectorOperation operation, Span<float> x, float a, float b, ReadOnlySpan<float> y)
    {
        switch (operation)
        {
            case VectorOperation.Fill:
                x.Fill(a);
                break;
            case VectorOperation.Copy:
                y.CopyTo(x);
                break;
            case VectorOperation.Scale:
                TensorPrimitives.Multiply(x, a, x);
                break;
            case VectorOperation.Shift:
                TensorPrimitives.Add(x, a, x);
                break;
            case VectorOperation.Multiply:
                TensorPrimitives.Multiply(x, y, x);
                break;
            case VectorOperation.Saxpy:
                TensorPrimitives.MultiplyAdd(y, a, x, x);
                break;
            case VectorOperation.Clip:
                TensorPrimitives.Clamp(x, a, b, x);
                break;
            default:
                Denormals.Flush(x, a);
                break;
        }
    }

    private long Checked(long position)
    {
        if ((ulong)position >= (ulong)Length)
        {
            throw new InputException($"Position {position} is outside a state vector of {Length} values.");
        }

        return position;
    }
}
