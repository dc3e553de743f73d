namespace Auryn.Net;

/// <summary>
/// One bit per pair of neurons. Each cache line covers 512 columns, and bit b of its word j stands for column
/// <c>16*b + j</c>. Testing one bit of neighbouring words then gives the mask for neighbouring targets, at any
/// vector width.
/// </summary>
internal sealed class BitRows(int rows, int columns)
{
    public const int BlockColumns = 512;
    public const int BlockWords = 16;

    public int WordsPerRow { get; } = WordsFor(columns);

    public HostArray<uint> Words { get; } = new((long)rows * WordsFor(columns));

    /// <summary>The number of set bits in each row.</summary>
    public HostArray<int> Lengths { get; } = new(rows);

    public static int WordsFor(int columns) => (int)((columns + (BlockColumns - 1L)) / BlockColumns) * BlockWords;

    [MethodImpl(AggressiveInlining)]
    public static int Word(int column) => ((column >> 9) << 4) | (column & 15);

    [MethodImpl(AggressiveInlining)]
    public static uint Bit(int column) => 1u << ((column >> 4) & 31);

    public ReadOnlySpan<uint> Row(int row) => Words.Read((long)row * WordsPerRow, WordsPerRow);

    public bool Get(int row, int column) => (Row(row)[Word(column)] & Bit(column)) != 0;

    /// <summary>Returns whether the bit changed.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Set(int row, int column, bool present)
    {
        ref uint word = ref Words.Write(((long)row * WordsPerRow) + Word(column), 1)[0];
        if (((word & Bit(column)) != 0) == present)
        {
            return false;
        }

        word ^= Bit(column);
        Lengths.Write(row, 1)[0] += present ? 1 : -1;
        return true;
    }
}
