using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>A matrix that is to be joined with others, and the column at which its targets begin there.</summary>
internal sealed record JoinedPart(SparseMatrix Matrix, int FirstColumn);

/// <summary>
/// The rows of several matrices from one source, merged by delay. A piece of one matrix is often a dozen synapses,
/// and costs a cache miss or two; the joined pieces are long enough to stream.
/// </summary>
internal sealed unsafe class JoinedRows
{
    public const int MostColumns = ushort.MaxValue + 1;

    /// <summary>The parts give up their memory as they are read, so that joining takes hardly any more.</summary>
    private const int SynapsesPerRelease = 1 << 21;

    private readonly int[] ends = new int[DelayIndex.LongestDelay + 1];

    /// <summary>Takes the parts' synapses, after which they cannot be used.</summary>
    public JoinedRows(IReadOnlyList<JoinedPart> parts)
    {
        long count = parts.Sum(part => part.Matrix.SynapseCount);
        Columns = HostArray<ushort>.Unwritten(count);
        Weights = new(0) { Values = HostArray<float>.Unwritten(count), Length = count };
        int rows = parts[0].Matrix.RowCount;
        var index = new DelayIndex.Writer(rows);
        long filled = 0;
        long released = 0;
        for (int pre = 0; pre < rows; pre++)
        {
            index.BeginRow(filled);
            int length = CutRow(parts, pre, index);
            FillRow(parts, pre, filled);
            filled += length;
            if (filled - released >= SynapsesPerRelease || pre == rows - 1)
            {
                ReleaseUpTo(parts, pre + 1);
                released = filled;
            }
        }

        Delays = index.Finish(filled);
    }

    public HostArray<ushort> Columns { get; }

    public StateVector Weights { get; }

    public DelayIndex Delays { get; }

    /// <summary>The most memory that joining so many synapses takes for a while.</summary>
    public static double BytesHeldTwice(double synapses) =>
        Math.Min(synapses, SynapsesPerRelease) * (sizeof(ushort) + sizeof(float));

    private static void ReleaseUpTo(IReadOnlyList<JoinedPart> parts, int pre)
    {
        foreach ((SparseMatrix matrix, _) in parts)
        {
            DelayedRow row = matrix.Delays!.Rows.Get(pre);
            matrix.Narrow!.Discard(row.Start * sizeof(ushort));
            matrix.States[0].Values.Discard(row.Start * sizeof(float));
            matrix.Delays.Pieces.Discard(row.FirstPiece * sizeof(DelayPiece));
        }
    }

    /// <summary>Lists the row's pieces, notes where each begins, and returns the row's length.</summary>
    [MethodImpl(AggressiveOptimization)]
    private int CutRow(IReadOnlyList<JoinedPart> parts, int pre, DelayIndex.Writer index)
    {
        DelayRange range = DelayRange.None;
        foreach ((SparseMatrix matrix, _) in parts)
        {
            if (matrix.Delays!.PiecesOf(pre) is [var first, ..] pieces)
            {
                range = range.With(new(first.Delay, pieces[^1].Delay));
            }
        }

        ends.AsSpan(Math.Min(range.Shortest, range.Longest), range.Width).Clear();
        foreach ((SparseMatrix matrix, _) in parts)
        {
            foreach (DelayPiece piece in matrix.Delays!.PiecesOf(pre))
            {
                ends[piece.Delay] += piece.Length;
            }
        }

        int length = 0;
        for (int delay = range.Shortest; delay <= range.Longest; delay++)
        {
            int count = ends[delay];
            index.Add(delay, count);
            ends[delay] = length;
            length += count;
        }

        return length;
    }

    [MethodImpl(AggressiveOptimization)]
    private void FillRow(IReadOnlyList<JoinedPart> parts, int pre, long start)
    {
        foreach ((SparseMatrix matrix, int firstColumn) in parts)
        {
            (long from, int length) = matrix.Extent(pre);
            Span<ushort> columns = matrix.Narrow!.Write(from, length);
            ReadOnlySpan<float> weights = matrix.States[0].Values.Read(from, length);
            TensorPrimitives.Add(columns, (ushort)firstColumn, columns);
            int slot = 0;
            foreach ((ushort delay, ushort count) in matrix.Delays!.PiecesOf(pre))
            {
                long to = start + ends[delay];
                columns.Slice(slot, count).CopyTo(new(Columns.Pointer + to, count));
                weights.Slice(slot, count).CopyTo(new(Weights.Values.Pointer + to, count));
                ends[delay] += count;
                slot += count;
            }
        }
    }
}
