using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// The synapses of a sparse matrix by column, each as its row and its slot in that row. The pair is packed into
/// 32 bits where it fits, which halves what a postsynaptic spike has to read.
/// </summary>
internal sealed unsafe class ColumnIndex
{
    [MethodImpl(AggressiveOptimization)]
    public ColumnIndex(SparseMatrix matrix)
    {
        int longestRow = 0;
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            longestRow = Math.Max(longestRow, matrix.Extent(pre).Length);
        }

        SlotBits = BitsFor(longestRow);
        if (EntryBytes(matrix.RowCount, longestRow) == sizeof(uint))
        {
            Short = new(matrix.SynapseCount);
        }
        else
        {
            Long = new(matrix.SynapseCount);
        }

        long[] cursors = matrix.CountInputs();
        Starts = new(cursors.Length + 1L);
        for (int column = 0; column < cursors.Length; column++)
        {
            Starts.Pointer[column + 1] = Starts.Pointer[column] + cursors[column];
            cursors[column] = Starts.Pointer[column];
        }

        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            for (MatrixRow row = matrix.OpenStoredRow(pre); row.MoveNext(); )
            {
                ulong entry = ((ulong)pre << SlotBits) | (uint)row.Slot;
                long at = cursors[row.Column]++;
                if (Short is null)
                {
                    Long!.Pointer[at] = entry;
                }
                else
                {
                    Short.Pointer[at] = (uint)entry;
                }
            }
        }
    }

    /// <summary>Where each column's entries start; they end where the next column's start.</summary>
    public HostArray<long> Starts { get; }

    /// <summary>
    /// The entries, <c>row &lt;&lt; SlotBits | slot</c>, by ascending row. Either this or <see cref="Long"/> is null.
    /// </summary>
    public HostArray<uint>? Short { get; }

    public HostArray<ulong>? Long { get; }

    public int SlotBits { get; }

    public static int EntryBytes(int rows, int longestRow) =>
        BitsFor(rows) + BitsFor(longestRow) <= 32 ? sizeof(uint) : sizeof(ulong);

    public IEnumerable<LineEntry> Of(int column, SparseMatrix matrix)
    {
        for (long at = Starts.Get(column); at < Starts.Get(column + 1); at++)
        {
            ulong entry = Short?.Get(at) ?? Long!.Get(at);
            int pre = (int)(entry >> SlotBits);
            int slot = (int)(entry & ((1UL << SlotBits) - 1));
            yield return new(pre, matrix.Extent(pre).Start + slot);
        }
    }

    private static int BitsFor(int count) => 32 - BitOperations.LeadingZeroCount((uint)Math.Max(count - 1, 0));
}
