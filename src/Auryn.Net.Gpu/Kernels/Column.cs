namespace Auryn.Net.Gpu;

/// <summary>The places that may hold a synapse onto one target: entries of the column index, or dense rows.</summary>
internal readonly struct Column
{
    public readonly long First;
    public readonly long End;
    private readonly int column;

    public Column(ref Window window, ref StorageEntry storage, int column)
    {
        bool isDense = storage.Columns == Window.None;
        this.column = column;
        First = isDense ? 0 : window.At<long>(storage.ColumnStarts, column);
        End = isDense ? storage.Rows : window.At<long>(storage.ColumnStarts, column + 1L);
    }

    /// <summary>Whether a place holds a synapse, and where that is.</summary>
    public bool Find(ref Window window, ref StorageEntry storage, long at, out int row, out long position)
    {
        row = (int)at;
        long slot = column;
        if (storage.Columns != Window.None)
        {
            long packed =
                storage.ColumnEntryBytes == sizeof(int)
                    ? window.At<int>(storage.ColumnEntries, at) & 0xFFFFFFFFL
                    : window.At<long>(storage.ColumnEntries, at);
            row = (int)(packed >> storage.SlotBits);
            slot = packed - ((long)row << storage.SlotBits);
        }

        position = storage.RowStart(ref window, row) + slot;
        return (storage.BitWord(ref window, row, BitRows.Word(column)) & (int)BitRows.Bit(column)) != 0;
    }
}
