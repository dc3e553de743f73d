namespace Auryn.Net;

/// <summary>A first pass over a rank's synapses, so that the matrix is allocated once and at its final size.</summary>
internal sealed class MatrixSurvey
{
    private readonly int[]? columnLengths;
    private HostArray<long>? rowLengths;
    private float? firstWeight;
    private bool weightsDiffer;

    public MatrixSurvey(Connectivity connectivity, Wiring wiring, float weight, bool countColumns)
    {
        Rows = wiring.Sources;
        columnLengths = countColumns ? new int[wiring.Targets.Count] : null;
        using var counter = new RowCounter(Rows);
        var sink = new SynapseSink(weight, synapses => Count(synapses, counter));
        connectivity.Emit(wiring, sink);
        sink.Flush();
        firstWeight ??= weight;
        rowLengths = counter.Lengths;
        Packed = counter.Pack();
    }

    public int Rows { get; }

    /// <summary>The lengths of the rows in use, if most are not.</summary>
    public PackedRows? Packed { get; }

    /// <summary>Entry i + 1 is the length of row i.</summary>
    public HostArray<long> RowLengths => rowLengths ??= Packed!.SpreadLengths(Rows);

    public long Synapses { get; private set; }

    /// <summary>The weight of all synapses, or null if they differ.</summary>
    public float? CommonWeight => weightsDiffer ? null : firstWeight;

    public int LongestRow => (int)System.Numerics.Tensors.TensorPrimitives.Max(RowLengths.Read());

    public void RequireColumnsWithin(int limit, Partition targets)
    {
        int column = Array.FindIndex(columnLengths!, length => length > limit);
        if (column >= 0)
        {
            throw new InputException(
                $"Column {targets.Global(column)} has {columnLengths![column]} synapses, "
                    + $"more than the maximum column length of {limit}. Raise the maximum."
            );
        }
    }

    public void RequireRowsWithin(int limit)
    {
        int entry = RowLengths.Read().IndexOfAnyExceptInRange(0, limit);
        if (entry >= 0)
        {
            throw new InputException(
                $"Row {entry - 1} has {RowLengths.Get(entry)} synapses, "
                    + $"more than the maximum row length of {limit}. Raise the maximum."
            );
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Count(ReadOnlySpan<MatrixEntry> synapses, RowCounter counter)
    {
        if (synapses.IsEmpty)
        {
            return;
        }

        counter.Add(synapses);
        firstWeight ??= synapses[0].Value;
        float first = firstWeight.Value;
        int difference = 0;
        foreach (ref readonly MatrixEntry synapse in synapses)
        {
            difference |= BitConverter.SingleToInt32Bits(synapse.Value) ^ BitConverter.SingleToInt32Bits(first);
        }

        foreach (ref readonly MatrixEntry synapse in columnLengths is null ? [] : synapses)
        {
            columnLengths![synapse.Column]++;
        }

        weightsDiffer |= difference != 0;
        Synapses += synapses.Length;
    }
}
