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
    private int visited;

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

    /// <summary>The slots to visit, if not all in turn.</summary>
    internal readonly ReadOnlySpan<int> Order { get; init; }

    /// <summary>What <see cref="Narrow"/> holds for the first column.</summary>
    internal readonly int ColumnOffset { get; init; }

    internal int Slot { get; private set; }

    internal readonly bool FillsItsSlots => Count == slots;

    /// <summary>The local index of the current target.</summary>
    internal readonly int Column
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            if (!Narrow.IsEmpty)
            {
                return Narrow[Slot] - ColumnOffset;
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
        if (!Order.IsEmpty)
        {
            Slot = Order[Math.Min(visited, Order.Length - 1)];
            return visited++ < Order.Length;
        }

        int slot = Slot + 1;
        while (slot < slots && !Bits.IsEmpty && (Bits[BitRows.Word(slot)] & BitRows.Bit(slot)) == 0)
        {
            slot++;
        }

        Slot = slot;
        return slot < slots;
    }

    /// <summary>The same row by ascending target. A pair that is repeated keeps its order.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal readonly MatrixRow ByTarget()
    {
        long[] keys = new long[Count];
        int listed = 0;
        for (MatrixRow row = this; row.MoveNext(); )
        {
            keys[listed++] = ((long)row.Column << 32) | (uint)row.Slot;
        }

        Array.Sort(keys);
        return this with { Order = Array.ConvertAll(keys, key => (int)key) };
    }

    /// <summary>A synaptic state by <see cref="Slot"/>.</summary>
    internal readonly ReadOnlySpan<float> ValuesOf(int state) => matrix.States[state].Values.Read(start, slots);

    /// <summary>The weights by <see cref="Slot"/>, to be changed in place.</summary>
    internal readonly Span<float> WritableWeights() => matrix.States[0].Values.Write(start, slots);
}
