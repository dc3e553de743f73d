using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// A sparse matrix that gains and loses synapses while the network runs. A full row moves to twice the room at
/// the end of the arrays, so an edit costs as much as the row and column it touches.
/// </summary>
public sealed unsafe class DynamicMatrix : SparseMatrix
{
    private const int SmallestRoom = 4;
    private const int EmptyListBytes = 56;
    private readonly int[] room;
    private readonly List<int>?[] sources;
    private long used;

    /// <summary>
    /// Sizes a matrix for <see cref="Place"/>, taking over an array whose entry i + 1 is the length of row i.
    /// </summary>
    internal DynamicMatrix(MatrixType type, Partition targets, HostArray<long> lengths, long synapses)
        : base(type, (int)lengths.Length - 1, targets, synapses)
    {
        room = new int[RowCount];
        sources = new List<int>?[targets.Count];
        Span<long> starts = lengths.Write();
        for (int pre = 0; pre < RowCount; pre++)
        {
            room[pre] = (int)starts[pre + 1];
            starts[pre] = used;
            used += room[pre];
        }

        Starts = lengths;
        Lengths = new(RowCount);
        SynapseCount = synapses;
    }

    internal override long BookkeepingBytes =>
        (sizeof(int) * room.LongLength) + sources.Sum(onto => sizeof(nint) + BytesOf(onto));

    /// <summary>The neurons that project onto a local column, ascending.</summary>
    internal ReadOnlySpan<int> SourcesOf(int column) => CollectionsMarshal.AsSpan(sources[column]);

    internal override IEnumerable<LineEntry> ColumnEntries(int column) =>
        (sources[column] ?? []).Select(pre => new LineEntry(pre, Find(pre, column)));

    internal override void Insert(int pre, int column, float weight)
    {
        (long start, int length) = Extent(pre);
        if (length == room[pre])
        {
            room[pre] = Math.Max(SmallestRoom, 2 * length);
            if (used + room[pre] > Capacity)
            {
                Reserve((used + room[pre]) * 3 / 2);
            }

            MoveSynapses(start, used, length);
            start = used;
            used += room[pre];
            Starts!.Set(pre, start);
        }

        long position = LowerBound(start, length, column);
        MoveSynapses(position, position + 1, (int)(start + length - position));
        SetSynapse(position, column, weight);
        Lengths!.Set(pre, length + 1);
        List<int> onto = ListOf(column, capacity: 0);
        onto.Insert(~onto.BinarySearch(pre), pre);
        StructureChanged(1);
    }

    internal override void RequireRemovable() { }

    internal override void Erase(int pre, int column, long position)
    {
        (long start, int length) = Extent(pre);
        MoveSynapses(position + 1, position, (int)(start + length - position - 1));
        Lengths!.Set(pre, length - 1);
        sources[column]!.RemoveAt(sources[column]!.BinarySearch(pre));
        StructureChanged(-1);
    }

    [MethodImpl(AggressiveOptimization)]
    internal override void Place(ReadOnlySpan<MatrixEntry> synapses)
    {
        foreach (ref readonly MatrixEntry synapse in synapses)
        {
            int slot = Lengths!.Pointer[synapse.Row]++;
            PlaceAt(Starts!.Pointer[synapse.Row] + slot, synapse);
        }
    }

    internal override long EndPlacing()
    {
        base.EndPlacing();
        long[] inputs = CountInputs();
        for (int pre = 0; pre < RowCount; pre++)
        {
            for (MatrixRow row = OpenRow(pre); row.MoveNext(); )
            {
                List<int> onto = ListOf(row.Column, (int)inputs[row.Column]);
                if (onto.Count > 0 && onto[^1] == pre)
                {
                    throw RepeatedPair(pre, row.Column);
                }

                onto.Add(pre);
            }
        }

        return 0;
    }

    private static long BytesOf(List<int>? list) =>
        list is null ? 0 : EmptyListBytes + (sizeof(int) * (long)list.Capacity);

    private List<int> ListOf(int column, int capacity) => sources[column] ??= new(capacity);
}
