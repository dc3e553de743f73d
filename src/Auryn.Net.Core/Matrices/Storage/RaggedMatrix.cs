namespace Auryn.Net;

/// <summary>GeNN's SPARSE format: every row is padded to the same length.</summary>
public sealed unsafe class RaggedMatrix : SparseMatrix
{
    internal RaggedMatrix(MatrixType type, int rows, Partition targets, int maxRowLength, long synapses)
        : base(type, rows, targets, (long)rows * maxRowLength)
    {
        Pitch = maxRowLength;
        Lengths = new(rows);
        SynapseCount = synapses;
    }

    /// <summary>GeNN's <c>maxRowLength</c>. With several ranks it is the longest row on this one.</summary>
    public int MaxRowLength => Pitch;

    /// <summary>GeNN's <c>rowLength</c>: the number of synapses in each row, on this rank.</summary>
    public ReadOnlySpan<int> RowLengths => Lengths!.Read();

    /// <summary>A copy of GeNN's <c>ind</c>: each row's global targets, padded with -1.</summary>
    public int[] ToIndexArray() => ToPadded(-1, synapse => synapse.Post);

    /// <summary>A copy of the weights, indexed like <see cref="ToIndexArray"/> and padded with NaN.</summary>
    public float[] ToWeightArray() => ToPadded(float.NaN, synapse => synapse.Weight);

    [MethodImpl(AggressiveOptimization)]
    internal override void Place(ReadOnlySpan<MatrixEntry> synapses)
    {
        foreach (ref readonly MatrixEntry synapse in synapses)
        {
            int slot = Lengths!.Pointer[synapse.Row]++;
            PlaceAt(((long)synapse.Row * Pitch) + slot, synapse);
        }
    }

    private T[] ToPadded<T>(T padding, Func<Synapse, T> value)
    {
        T[] padded = [.. Enumerable.Repeat(padding, checked((int)Capacity))];
        for (int pre = 0; pre < Rows; pre++)
        {
            foreach (Synapse synapse in Row(pre))
            {
                padded[synapse.Position] = value(synapse);
            }
        }

        return padded;
    }
}
