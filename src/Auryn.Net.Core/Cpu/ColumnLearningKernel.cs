namespace Auryn.Net;

/// <summary>Plastic synapses in rows, whose post-spike updates go down the column at once.</summary>
internal sealed unsafe class ColumnLearningKernel<T, TOne, TRule, TIndex>(SparseConnection connection)
    : SparseLearningKernel<T, TRule, TIndex>(connection)
    where T : struct, ILane<T>, ICpuLane<T>
    where TOne : struct, ILane<TOne>, ICpuLane<TOne>
    where TRule : struct, ILearningRule
    where TIndex : unmanaged
{
    // Each synapse of a column is in a cache line of its own. This many are on their way at any time.
    private const int Ahead = 32;

    private readonly DynamicMatrix? dynamic = connection.Rows as DynamicMatrix;
    private readonly ColumnIndex? index =
        connection.Plasticity!.UpdatesColumns && connection.Rows is SparseMatrix fixedRows and not DynamicMatrix
            ? fixedRows.ColumnIndex
            : null;

    [MethodImpl(AggressiveOptimization)]
    protected override void UpdateColumn(int column, int next)
    {
        if (index is null)
        {
            UpdateDynamicColumn(column);
        }
        else if (index.Short is { } entries)
        {
            UpdateColumn(entries.Pointer, column, next);
        }
        else
        {
            UpdateColumn(index.Long!.Pointer, column, next);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ulong Read<TEntry>(TEntry* entry)
        where TEntry : unmanaged => sizeof(TEntry) == sizeof(uint) ? *(uint*)entry : *(ulong*)entry;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void UpdateColumn<TEntry>(TEntry* entries, int column, int next)
        where TEntry : unmanaged
    {
        TRule rule = Rule;
        SparseRows<TIndex> rows = Rows;
        int slotBits = index!.SlotBits;
        ulong slotMask = (1UL << slotBits) - 1;
        TEntry* first = entries + index.Starts.Pointer[column];
        TEntry* end = entries + index.Starts.Pointer[column + 1];
        Prefetch(entries + index.Starts.Pointer[next]);
        for (TEntry* ahead = first; ahead < end + Ahead; ahead++)
        {
            if (ahead < end)
            {
                ulong entry = Read(ahead);
                Prefetch(Weights + rows.Start((nint)(entry >> slotBits)) + (entry & slotMask));
            }

            if (ahead >= first + Ahead)
            {
                ulong entry = Read(ahead - Ahead);
                nint source = (nint)(entry >> slotBits);
                PostSpike<TOne, TRule>(rule, source, rows.Start(source) + (long)(entry & slotMask));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void UpdateDynamicColumn(int column)
    {
        foreach (int source in dynamic!.SourcesOf(column))
        {
            PostSpike<TOne, TRule>(Rule, source, dynamic.Find(source, column));
        }
    }
}
