namespace Auryn.Net.Gpu;

/// <summary>A connection in any storage. Arrays that its storage lacks are at <see cref="Window.None"/>.</summary>
internal struct ConnectionEntry
{
    public long Target,
        Weights;

    /// <summary>
    /// The arrays of a <see cref="SparseMatrix"/>, of its <see cref="ColumnIndex"/>, and of <see cref="BitRows"/>.
    /// </summary>
    public long Columns,
        Starts,
        Lengths,
        ColumnStarts,
        ColumnEntries,
        Bits;

    public float SharedWeight;
    public int Rows,
        Pitch,
        WordsPerRow,
        ColumnBytes,
        ColumnEntryBytes,
        SlotBits;

    /// <summary>Its spikes, and as <see cref="SourceEntry.Gains"/>.</summary>
    public int Feed,
        Gains;

    /// <summary>Where the tables hold its rule, the addresses of its states, and its traces.</summary>
    public int Rule,
        States,
        PreTraces,
        PostTraces;

    public readonly long RowStart(ref Window window, int pre) =>
        Starts == Window.None ? (long)pre * Pitch : window.Array<long>(Starts)[pre];

    public readonly long RowEnd(ref Window window, int pre) =>
        Lengths == Window.None
            ? window.Array<long>(Starts)[pre + 1]
            : RowStart(ref window, pre) + window.Array<int>(Lengths)[pre];

    /// <summary>Whether a dense or bitmask matrix has a synapse.</summary>
    public readonly bool Joins(ref Window window, int pre, int column) =>
        Bits == Window.None
        || (window.Array<uint>(Bits)[((long)pre * WordsPerRow) + BitRows.Word(column)] & BitRows.Bit(column)) != 0;
}
