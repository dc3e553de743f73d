using static Auryn.Net.Gpu.DeviceMemory;

namespace Auryn.Net.Gpu;

/// <summary>Describes each storage to the kernels, which read its arrays in the host's own layout.</summary>
internal static class MatrixEntries
{
    public static ConnectionEntry Of(ConnectionMatrix matrix, bool withColumns)
    {
        var sparse = matrix as SparseMatrix;
        var dense = matrix as DenseMatrix;
        BitRows? bits = (matrix as BitmaskMatrix)?.Bits ?? dense?.Present;
        ColumnIndex? index = withColumns ? sparse?.ColumnIndex : null;
        return new()
        {
            Rows = matrix.RowCount,
            Weights = AddressOf(matrix.States.FirstOrDefault()?.Values),
            SharedWeight = matrix.SharedWeight,
            Pitch = sparse?.Pitch ?? dense?.Pitch ?? 0,
            Columns = AddressOf((HostArray?)sparse?.Narrow ?? sparse?.Wide),
            ColumnBytes = SparseMatrix.IndexBytes(matrix.Targets.Count),
            Starts = AddressOf(sparse?.Starts),
            Lengths = AddressOf(sparse?.Lengths),
            ColumnStarts = AddressOf(index?.Starts),
            ColumnEntries = AddressOf((HostArray?)index?.Short ?? index?.Long),
            ColumnEntryBytes = index?.Short is null ? sizeof(ulong) : sizeof(uint),
            SlotBits = index?.SlotBits ?? 0,
            Bits = AddressOf(bits?.Words),
            WordsPerRow = bits?.WordsPerRow ?? 0,
        };
    }
}
