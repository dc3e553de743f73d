namespace Auryn.Net;

/// <summary>One connection's synapses among <see cref="JoinedRows"/>, to read and edit as any others.</summary>
internal sealed class JoinedMatrix : ConnectionMatrix
{
    private readonly JoinedRows rows;
    private readonly int firstColumn;

    public JoinedMatrix(JoinedRows rows, JoinedPart part)
        : base(part.Matrix.Type, part.Matrix.RowCount, part.Matrix.Targets)
    {
        this.rows = rows;
        firstColumn = part.FirstColumn;
        SynapseCount = part.Matrix.SynapseCount;
        States = [rows.Weights];
        Delays = rows.Delays;
    }

    internal override IEnumerable<HostArray> Structure => [];

    /// <summary>It has none of its own.</summary>
    internal override IEnumerable<HostArray> Arrays => [];

    internal override long BookkeepingBytes => SynapseCount * (sizeof(ushort) + sizeof(float));

    internal override long Capacity => rows.Columns.Length;

    internal override MatrixRow OpenRow(int pre) => OpenStoredRow(pre).ByTarget();

    [MethodImpl(AggressiveOptimization)]
    internal override MatrixRow OpenStoredRow(int pre)
    {
        ReadOnlySpan<ushort> columns = ColumnsOf(pre, out long start);
        int[] own = GC.AllocateUninitializedArray<int>(columns.Length + 1);
        int count = 0;
        for (int slot = 0; slot < columns.Length; slot++)
        {
            own[count] = slot;
            count += (uint)(columns[slot] - firstColumn) < (uint)Targets.Count ? 1 : 0;
        }

        return new(this, start, count > 0 ? columns.Length : 0, count)
        {
            Narrow = columns,
            ColumnOffset = firstColumn,
            Order = own.AsSpan(0, count),
        };
    }

    internal override long Find(int pre, int column)
    {
        int slot = ColumnsOf(pre, out long start).IndexOf((ushort)(firstColumn + column));
        return slot < 0 ? -1 : start + slot;
    }

    internal override IEnumerable<LineEntry> ColumnEntries(int column)
    {
        List<LineEntry> entries = [];
        for (int pre = 0; pre < RowCount; pre++)
        {
            ReadOnlySpan<ushort> columns = ColumnsOf(pre, out long start);
            for (int slot = 0; slot < columns.Length; slot++)
            {
                if (columns[slot] == firstColumn + column)
                {
                    entries.Add(new(pre, start + slot));
                }
            }
        }

        return entries;
    }

    internal override void Place(ReadOnlySpan<MatrixEntry> synapses) => throw new NotSupportedException();

    private ReadOnlySpan<ushort> ColumnsOf(int pre, out long start)
    {
        start = rows.Delays.Rows.Get(pre).Start;
        return rows.Columns.Read(start, (int)(rows.Delays.Rows.Get(pre + 1).Start - start));
    }
}
