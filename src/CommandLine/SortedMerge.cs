using System.Runtime.InteropServices;
using Auryn.Net;

namespace SpikeNet.Tools;

/// <summary>
/// Orders records by group, such as a row or a time, and then by place within the group. Ties keep the order of their
/// file.
/// </summary>
internal interface IRecordOrder<T>
{
    static abstract long Group(T record);

    static abstract int Place(T record);
}

/// <summary>Finds out, batch by batch, whether a file's groups ascend.</summary>
internal sealed class OrderCheck<T, TOrder>
    where TOrder : struct, IRecordOrder<T>
{
    public bool Ascends { get; private set; } = true;

    public long LargestGroup { get; private set; } = long.MinValue;

    public void Add(ReadOnlySpan<T> records)
    {
        foreach (T record in records)
        {
            long group = TOrder.Group(record);
            Ascends &= group >= LargestGroup;
            LargestGroup = Math.Max(LargestGroup, group);
        }
    }
}

/// <summary>
/// Merges files into one sorted group per batch. A file whose groups ascend streams; any other is sorted in memory.
/// </summary>
internal sealed class SortedMerge<T, TOrder> : IBatchReader<T>
    where TOrder : struct, IRecordOrder<T>
{
    private readonly List<IBatchReader<T>> readers = [];
    private readonly PriorityQueue<Cursor, long> next = new();
    private readonly List<T> group = [];
    private long[] places = [];

    /// <summary>Takes over the reader.</summary>
    public void Add(IBatchReader<T> reader, bool ascends)
    {
        readers.Add(reader);
        var cursor = new Cursor(reader);
        if (!ascends)
        {
            cursor.LoadAndSort();
        }

        Enqueue(cursor);
    }

    public ReadOnlySpan<T> Read()
    {
        group.Clear();
        next.TryPeek(out _, out long first);
        while (next.TryPeek(out Cursor? cursor, out long key) && key == first)
        {
            next.Dequeue().MoveGroup(key, group);
            Enqueue(cursor);
        }

        Span<T> records = CollectionsMarshal.AsSpan(group);
        if (places.Length < records.Length)
        {
            places = new long[group.Capacity];
        }

        bool sorted = true;
        for (int i = 0; i < records.Length; i++)
        {
            places[i] = ((long)TOrder.Place(records[i]) << 32) | (uint)i;
            sorted &= i == 0 || places[i - 1] <= places[i];
        }

        if (!sorted)
        {
            places.AsSpan(0, records.Length).Sort(records);
        }

        return records;
    }

    public void Dispose() => readers.ForEach(reader => reader.Dispose());

    private void Enqueue(Cursor cursor)
    {
        if (cursor.NextGroup() is long key)
        {
            next.Enqueue(cursor, key);
        }
    }

    private sealed class Cursor(IBatchReader<T> reader)
    {
        private readonly List<T> records = [];
        private int at;

        public void LoadAndSort()
        {
            while (reader.Read() is { IsEmpty: false } batch)
            {
                records.AddRange(batch);
            }

            records.OrderBy(TOrder.Group).ToArray().CopyTo(CollectionsMarshal.AsSpan(records));
        }

        public long? NextGroup()
        {
            if (at == records.Count)
            {
                records.Clear();
                records.AddRange(reader.Read());
                at = 0;
            }

            return at < records.Count ? TOrder.Group(records[at]) : null;
        }

        public void MoveGroup(long key, List<T> into)
        {
            while (at < records.Count && TOrder.Group(records[at]) == key)
            {
                into.Add(records[at++]);
            }
        }
    }
}
