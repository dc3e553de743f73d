namespace Auryn.Net;

/// <summary>One synapse of a row.</summary>
/// <param name="Post">The global id of its target.</param>
/// <param name="Weight">Its weight.</param>
/// <param name="Position">Its place in the matrix's state vectors.</param>
public readonly record struct Synapse(int Post, float Weight, long Position);

/// <summary>
/// This rank's synapses from one neuron, as spans over any storage. Valid until the matrix changes or the network runs.
/// </summary>
public ref struct MatrixRow
{
    private readonly ConnectionMatrix matrix;
    private readonly ReadOnlySpan<float> weights;
    private readonly long start;
    private readonly int slots;

    /// <summary>
    /// A row has slots. Slot k holds the column that an index names, or else column k, unless its bit is clear.
    /// </summary>
    internal MatrixRow(ConnectionMatrix matrix, long start, int slots, int count)
    {
        this.matrix = matrix;
        this.start = start;
        this.slots = slots;
        Count = count;
        Slot = -1;
        weights = matrix.HasSharedWeight ? [] : matrix.States[0].Values.Read(start, slots);
    }

    /// <summary>The number of synapses.</summary>
    public readonly int Count { get; }

    /// <summary>The synapse that the iteration has reached.</summary>
    public readonly Synapse Current
    {
        [MethodImpl(AggressiveInlining)]
        get => new(matrix.Targets.Global(Column), weights.IsEmpty ? matrix.SharedWeight : weights[Slot], start + Slot);
    }

    internal readonly ReadOnlySpan<ushort> Narrow { get; init; }

    internal readonly ReadOnlySpan<int> Wide { get; init; }

    internal readonly ReadOnlySpan<uint> Bits { get; init; }

    internal int Slot { get; private set; }

    /// <summary>The local index of the current target.</summary>
    internal readonly int Column
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            if (!Narrow.IsEmpty)
            {
                return Narrow[Slot];
            }

            return Wide.IsEmpty ? Slot : Wide[Slot];
        }
    }

    /// <summary>Supports <c>foreach</c>.</summary>
    public readonly MatrixRow GetEnumerator() => this;

    /// <summary>Goes to the next synapse, if there is one.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool MoveNext()
    {
        int slot = Slot + 1;
        while (slot < slots && !Bits.IsEmpty && (Bits[BitRows.Word(slot)] & BitRows.Bit(slot)) == 0)
        {
            slot++;
        }

        Slot = slot;
        return slot < slots;
    }

    /// <summary>The weights by <see cref="Slot"/>, to be changed in place.</summary>
    internal readonly Span<float> WritableWeights() => matrix.States[0].Values.Write(start, slots);
}
