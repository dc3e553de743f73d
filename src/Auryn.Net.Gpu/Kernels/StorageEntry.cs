namespace Auryn.Net.Gpu;

/// <summary>
/// Which synapses a matrix has, in the host's own layout: the arrays of a <see cref="SparseMatrix"/>, of its
/// <see cref="ColumnIndex"/>, and of <see cref="BitRows"/>. Those that it lacks are at <see cref="Window.None"/>.
/// </summary>
internal struct StorageEntry
{
    public long Columns;
    public long Starts;
    public long Lengths;
    public long ColumnStarts;
    public long ColumnEntries;
    public long Bits;
    public int Rows;
    public int Pitch;
    public int WordsPerRow;
    public int ColumnBytes;
    public int ColumnEntryBytes;
    public int SlotBits;

    public static StorageEntry Of(ConnectionMatrix matrix, bool withColumns)
    {
        var sparse = matrix as SparseMatrix;
        var dense = matrix as DenseMatrix;
        BitRows? bits = (matrix as BitmaskMatrix)?.Bits ?? dense?.Present;
        ColumnIndex? index = withColumns ? sparse?.ColumnIndex : null;
        return new()
        {
            Rows = matrix.RowCount,
            Pitch = sparse?.Pitch ?? dense?.Pitch ?? 0,
            Columns = DeviceMemory.AddressOf((HostArray?)sparse?.Narrow ?? sparse?.Wide),
            ColumnBytes = SparseMatrix.IndexBytes(matrix.Targets.Count),
            Starts = DeviceMemory.AddressOf(sparse?.Starts),
            Lengths = DeviceMemory.AddressOf(sparse?.Lengths),
            ColumnStarts = DeviceMemory.AddressOf(index?.Starts),
            ColumnEntries = DeviceMemory.AddressOf((HostArray?)index?.Short ?? index?.Long),
            ColumnEntryBytes = index?.Short is null ? sizeof(ulong) : sizeof(uint),
            SlotBits = index?.SlotBits ?? 0,
            Bits = DeviceMemory.AddressOf(bits?.Words),
            WordsPerRow = bits?.WordsPerRow ?? 0,
        };
    }

    public readonly long RowStart(ref Window window, int row) =>
        Starts == Window.None ? (long)row * Pitch : window.At<long>(Starts, row);

    public readonly long RowEnd(ref Window window, int row, long start) =>
        Lengths == Window.None ? window.At<long>(Starts, row + 1L) : start + window.At<int>(Lengths, row);

    public readonly int Column(ref Window window, long position) =>
        ColumnBytes == sizeof(ushort) ? window.At<ushort>(Columns, position) : window.At<int>(Columns, position);

    /// <summary>The first position of a run whose column is not below a given one.</summary>
    public readonly long LowerBound(ref Window window, long first, long end, int column)
    {
        while (first < end)
        {
            long middle = (first + end) >> 1;
            if (Column(ref window, middle) < column)
            {
                first = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return first;
    }

    /// <summary>A word of a dense or bitmask matrix's bits. All are set where it keeps none.</summary>
    public readonly int BitWord(ref Window window, int row, int word) =>
        Bits == Window.None ? -1 : window.At<int>(Bits, ((long)row * WordsPerRow) + word);
}
