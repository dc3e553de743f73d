using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Where the rows start in a matrix most of whose rows are empty, as a rank's share of a large job is. Only the rows in
/// use have an offset. They are numbered by counting bits, which costs every source 2 bits in place of 8 bytes.
/// </summary>
internal sealed unsafe class PackedRows
{
    /// <summary>Below this, the offsets of all rows cost too little to matter.</summary>
    private const int FewestRows = 4096;
    private const int RowsPerBlock = 32;

    private readonly HostArray<Block> blocks;

    /// <summary>Sizes the rows.</summary>
    /// <param name="rows">The number of all rows.</param>
    /// <param name="rowOfEachSynapse">The synapses, in any order.</param>
    [MethodImpl(AggressiveOptimization)]
    public PackedRows(int rows, ReadOnlySpan<int> rowOfEachSynapse)
    {
        blocks = new((rows / RowsPerBlock) + 1);
        foreach (int pre in rowOfEachSynapse)
        {
            blocks.Pointer[pre / RowsPerBlock].InUse |= 1u << pre;
        }

        int inUse = 0;
        foreach (ref Block block in blocks.Write())
        {
            block.InUseBefore = inUse;
            inUse += BitOperations.PopCount(block.InUse);
        }

        Starts = new(inUse + 1L);
        foreach (int pre in rowOfEachSynapse)
        {
            Starts.Pointer[Find(pre, out _) + 1]++;
        }
    }

    /// <summary>
    /// The first position of each row in use, and then the end. Until the matrix is sized, entry i + 1 is a length.
    /// </summary>
    public HostArray<long> Starts { get; }

    public HostArray Blocks => blocks;

    /// <summary>The most synapses that a matrix with so many rows may have, to be packed; -1 if it never is.</summary>
    public static int MostSynapses(int rows) => rows >= FewestRows ? rows / 2 : -1;

    /// <summary>The bytes for synapses that fall into the rows at random.</summary>
    public static double Bytes(double rows, double synapses) =>
        (rows / RowsPerBlock * sizeof(Block)) + (rows * (1 - Math.Exp(-synapses / rows)) * sizeof(long));

    /// <summary>A row's number among those in use, or that of the next one in use.</summary>
    /// <param name="pre">The row.</param>
    /// <param name="isInUse">1 or 0, to be added without a branch.</param>
    [MethodImpl(AggressiveInlining)]
    public int Find(int pre, out int isInUse)
    {
        Block block = blocks.Pointer[(uint)pre / RowsPerBlock];
        isInUse = (int)(block.InUse >> pre) & 1;
        return block.InUseBefore + BitOperations.PopCount(block.InUse & ((1u << pre) - 1));
    }

    // Not inlined, which would lengthen the kernels' loops for every other matrix.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public RowExtent Extent(int pre)
    {
        long* start = Starts.Pointer + Find(pre, out int isInUse);
        return new(*start, (int)(start[isInUse] - *start));
    }

    /// <summary>Before the matrix is sized: an array whose entry i + 1 is the length of row i.</summary>
    public HostArray<long> SpreadLengths(int rows)
    {
        var lengths = new HostArray<long>(rows + 1L);
        for (int pre = 0; pre < rows; pre++)
        {
            int number = Find(pre, out int isInUse);
            lengths.Pointer[pre + 1] = isInUse == 1 ? Starts.Pointer[number + 1] : 0;
        }

        return lengths;
    }

    /// <summary>The first position of every row, and then the end.</summary>
    public HostArray<long> SpreadStarts(int rows)
    {
        var starts = new HostArray<long>(rows + 1L);
        for (long pre = 0; pre <= rows; pre++)
        {
            starts.Pointer[pre] = Starts.Pointer[Find((int)pre, out _)];
        }

        return starts;
    }

    private struct Block
    {
        public uint InUse;
        public int InUseBefore;
    }
}
