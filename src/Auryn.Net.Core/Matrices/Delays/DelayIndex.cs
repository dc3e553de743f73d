using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>Neighbouring synapses of a row that have the same delay, in steps.</summary>
internal readonly record struct DelayPiece(ushort Delay, ushort Length);

/// <summary>Where a row's synapses and its pieces begin.</summary>
internal readonly record struct DelayedRow(long Start, long FirstPiece);

/// <summary>
/// The delays of rows that are sorted by delay. They are kept per piece, so a synapse takes no memory for its own.
/// </summary>
internal sealed class DelayIndex
{
    public const int LongestDelay = ushort.MaxValue;

    private DelayIndex(HostArray<DelayedRow> rows, ReadOnlySpan<DelayPiece> pieces)
    {
        Rows = rows;
        Pieces = new(pieces.Length);
        pieces.CopyTo(Pieces.Write());
    }

    /// <summary>One more than the matrix has, to end the last row's pieces.</summary>
    public HostArray<DelayedRow> Rows { get; }

    public HostArray<DelayPiece> Pieces { get; }

    /// <summary>Of this rank's synapses.</summary>
    public DelayRange Range { get; private init; }

    /// <summary>At least 1.</summary>
    public double MeanPieceLength => (Rows.Get(Rows.Length - 1).Start + 1.0) / (Pieces.Length + 1);

    public long Bytes => Rows.Bytes + Pieces.Bytes;

    public ReadOnlySpan<DelayPiece> PiecesOf(int pre)
    {
        long first = Rows.Get(pre).FirstPiece;
        return Pieces.Read(first, (int)(Rows.Get(pre + 1).FirstPiece - first));
    }

    /// <summary>The delays that occur, ascending.</summary>
    [MethodImpl(AggressiveOptimization)]
    public int[] Distinct()
    {
        bool[] occurs = new bool[Range.Longest + 1];
        foreach (DelayPiece piece in Pieces.Read())
        {
            occurs[piece.Delay] = true;
        }

        return [.. Enumerable.Range(0, occurs.Length).Where(delay => occurs[delay])];
    }

    /// <summary>The delay of each slot of a row.</summary>
    public List<int> Expand(int pre)
    {
        List<int> delays = [];
        foreach (DelayPiece piece in PiecesOf(pre))
        {
            int filled = delays.Count;
            CollectionsMarshal.SetCount(delays, filled + piece.Length);
            CollectionsMarshal.AsSpan(delays)[filled..].Fill(piece.Delay);
        }

        return delays;
    }

    /// <summary>Makes an index row by row, and within a row by ascending delay.</summary>
    internal sealed class Writer(int rowCount)
    {
        private readonly HostArray<DelayedRow> rows = new(rowCount + 1L);
        private readonly List<DelayPiece> pieces = [];
        private int nextRow;
        private DelayRange range = DelayRange.None;

        public void BeginRow(long start) => rows.Set(nextRow++, new(start, pieces.Count));

        [MethodImpl(AggressiveInlining)]
        public void Add(int delay, int length)
        {
            for (; length > 0; length -= ushort.MaxValue)
            {
                pieces.Add(new((ushort)delay, (ushort)Math.Min(length, ushort.MaxValue)));
                range = range.With(new(delay, delay));
            }
        }

        public DelayIndex Finish(long end)
        {
            BeginRow(end);
            return new(rows, CollectionsMarshal.AsSpan(pieces)) { Range = range };
        }
    }
}
