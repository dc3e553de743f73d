using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>
/// Compressed rows: capacity is reserved first, and entries are pushed from top left to bottom right.
/// </summary>
public unsafe class SimpleMatrix : SparseMatrix
{
    private const int PlacedAhead = 24;

    private int lastRow;

    /// <summary>Creates an empty matrix with room for <paramref name="capacity"/> synapses.</summary>
    public SimpleMatrix(int rows, int columns, long capacity)
        : this(MatrixType.SimpleMatrix, rows, columns, capacity) { }

    /// <summary>Sizes a matrix for <see cref="Place"/>, taking over a survey's lengths of the rows.</summary>
    internal SimpleMatrix(MatrixType type, Partition targets, MatrixSurvey survey)
        : base(type, survey.Rows, targets, survey.Synapses)
    {
        Packed = survey.Packed;
        Starts = Packed is null ? survey.RowLengths : null;

        // Entry i + 1 serves as row i's cursor, and so ends up as the start of row i + 1.
        long start = 0;
        foreach (ref long entry in Offsets.Write()[1..])
        {
            long length = entry;
            entry = start;
            start += length;
        }

        SynapseCount = survey.Synapses;
        lastRow = RowCount - 1;
    }

    private protected SimpleMatrix(MatrixType type, int rows, int columns, long capacity)
        : base(
            type,
            (int)Check.Positive(rows),
            Partition.Whole((int)Check.Positive(columns)),
            (long)Check.NotNegative(capacity)
        )
    {
        Starts = new(rows + 1L);
        States = [NewState()];
    }

    /// <summary>The start of each row, or of each in use if they are packed, and then the end.</summary>
    internal HostArray<long> Offsets => Packed?.Starts ?? Starts!;

    /// <summary>Adds a synapse after the last one. A push that is refused leaves the matrix as it was.</summary>
    public void Push(int pre, int post, float weight)
    {
        Check.Index(pre, Rows);
        Check.Index(post, Columns);
        Check.Finite(weight);
        if (Count == Capacity)
        {
            throw new InputException(
                $"The matrix is full at {Capacity} synapses. "
                    + "Reserve more capacity, or use the matrix type Dynamic."
            );
        }

        if (Count > 0 && (pre, post).CompareTo((lastRow, ColumnAt(Count - 1))) < 0)
        {
            throw new InputException(
                $"({pre}, {post}) comes before the last entry, ({lastRow}, {ColumnAt(Count - 1)}). "
                    + "Push row by row with ascending columns, or use the matrix type Sparse to insert in any order."
            );
        }

        Starts!.Write(lastRow + 1, pre - lastRow + 1).Fill(Count);
        Starts.Set(pre + 1, Count + 1);
        SetSynapse(Count, post, weight);
        lastRow = pre;
        StructureChanged(1);
        foreach (StateVector state in States)
        {
            state.Length = Count;
        }
    }

    internal sealed override RowExtent Extent(int pre) => pre > lastRow ? new(SynapseCount, 0) : base.Extent(pre);

    internal sealed override StateVector NewState() => new(Capacity) { Length = SynapseCount };

    [MethodImpl(AggressiveOptimization)]
    internal sealed override void Place(ReadOnlySpan<MatrixEntry> synapses)
    {
        long* cursors = Offsets.Pointer + 1;
        PackedRows? packed = Packed;
        if (packed is null && HasSharedWeight && Narrow is not null && Sse.IsSupported)
        {
            PlaceColumns(synapses, cursors, Narrow.Pointer);
            return;
        }

        for (int at = 0; at < synapses.Length; at++)
        {
            int coming = synapses[Math.Min(at + PlacedAhead, synapses.Length - 1)].Row;
            int row = synapses[at].Row;
            PrefetchAt(cursors[packed?.Find(coming, out _) ?? coming]);
            long position = cursors[packed?.Find(row, out _) ?? row]++;
            PlaceAt(position, synapses[at]);
        }
    }

    /// <summary>The usual case, in a loop so short that many of its cache misses overlap.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void PlaceColumns(ReadOnlySpan<MatrixEntry> synapses, long* cursors, ushort* columns)
    {
        for (int at = 0; at < synapses.Length; at++)
        {
            if (at + PlacedAhead < synapses.Length)
            {
                Sse.Prefetch0(columns + cursors[synapses[at + PlacedAhead].Row]);
            }

            MatrixEntry synapse = synapses[at];
            columns[cursors[synapse.Row]++] = (ushort)synapse.Column;
        }
    }
}
