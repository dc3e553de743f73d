using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>
/// Rows of ascending column indices, which take 16 bits each while a rank holds at most 65,536 targets.
/// The storages differ in where a row starts.
/// </summary>
public abstract unsafe class SparseMatrix : ConnectionMatrix
{
    private ColumnIndex? columnIndex;

    private protected SparseMatrix(MatrixType type, int rows, Partition targets, long capacity)
        : base(type, rows, targets)
    {
        if (IndexBytes(targets.Count) == sizeof(ushort))
        {
            Narrow = new(capacity);
        }
        else
        {
            Wide = new(capacity);
        }
    }

    /// <summary>The same columns, to be cut into other rows.</summary>
    private protected SparseMatrix(SparseMatrix other, int rows)
        : base(MatrixType.SimpleMatrix, rows, other.Targets)
    {
        Narrow = other.Narrow;
        Wide = other.Wide;
    }

    internal HostArray<ushort>? Narrow { get; private set; }

    internal HostArray<int>? Wide { get; private set; }

    /// <summary>Each row's first position; null if row i starts at <c>i * Pitch</c>, or is packed.</summary>
    internal HostArray<long>? Starts { get; private protected set; }

    /// <summary>What stands in for <see cref="Starts"/> where most rows are empty.</summary>
    internal PackedRows? Packed { get; private protected set; }

    /// <summary>Each row's length; null if a row ends where the next starts.</summary>
    internal HostArray<int>? Lengths { get; private protected init; }

    internal int Pitch { get; private protected init; }

    /// <summary>The synapses by column, for learning rules. It is built at first use.</summary>
    internal ColumnIndex ColumnIndex => columnIndex ??= new(this);

    internal sealed override long Capacity => Narrow?.Length ?? Wide!.Length;

    internal sealed override IEnumerable<HostArray> Structure =>
        new HostArray?[]
        {
            Narrow,
            Wide,
            Starts,
            Packed?.Starts,
            Packed?.Blocks,
            Lengths,
            columnIndex?.Starts,
            columnIndex?.Short,
            columnIndex?.Long,
        }.OfType<HostArray>();

    /// <summary>
    /// A row's weights, in the order of <see cref="SynapticMatrix.Row"/>, to read or change in place.
    /// </summary>
    public Span<float> RowWeights(int pre)
    {
        Check.That(
            Delays is null,
            "Synapses whose delays differ are not stored by target. Set them with W[pre, post]."
        );
        UseIndividualWeights("changes to single weights");
        return Row(pre).WritableWeights();
    }

    internal static int IndexBytes(int targets) => targets <= ushort.MaxValue + 1 ? sizeof(ushort) : sizeof(int);

    /// <summary>Gives every row an offset, for an engine that cannot read packed rows.</summary>
    internal void Unpack()
    {
        Starts ??= Packed?.SpreadStarts(RowCount);
        Packed = null;
    }

    internal virtual RowExtent Extent(int pre)
    {
        if (Packed is not null)
        {
            return Packed.Extent(pre);
        }

        long start = Starts?.Get(pre) ?? ((long)pre * Pitch);
        return new(start, Lengths?.Get(pre) ?? (int)(Starts!.Get(pre + 1) - start));
    }

    internal sealed override MatrixRow OpenRow(int pre) =>
        Delays is null ? OpenStoredRow(pre) : OpenStoredRow(pre).ByTarget();

    internal sealed override MatrixRow OpenStoredRow(int pre)
    {
        (long start, int length) = Extent(pre);
        return new(this, start, length, length)
        {
            Narrow = Narrow is null ? [] : Narrow.Read(start, length),
            Wide = Wide is null ? [] : Wide.Read(start, length),
        };
    }

    internal sealed override long Find(int pre, int column)
    {
        (long start, int length) = Extent(pre);
        if (Delays is not null)
        {
            int slot = Narrow?.Read(start, length).IndexOf((ushort)column) ?? Wide!.Read(start, length).IndexOf(column);
            return slot < 0 ? -1 : start + slot;
        }

        long position = LowerBound(start, length, column);
        return position < start + length && ColumnAt(position) == column ? position : -1;
    }

    internal override IEnumerable<LineEntry> ColumnEntries(int column) => ColumnIndex.Of(column, this);

    internal int ColumnAt(long position) => Narrow?.Get(position) ?? Wide!.Get(position);

    /// <summary>The global ids of the targets from a position on.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void CopyTargets(long start, Span<int> posts)
    {
        if (Narrow is null)
        {
            Wide!.Read(start, posts.Length).CopyTo(posts);
        }
        else
        {
            TensorPrimitives.ConvertTruncating(Narrow.Read(start, posts.Length), posts);
        }

        foreach (ref int post in Targets.IsWhole ? [] : posts)
        {
            post = Targets.Global(post);
        }
    }

    /// <summary>Notes that the rows have been sorted by delay, or with null that all delays are the same.</summary>
    internal void UseDelays(DelayIndex? delays)
    {
        Delays = delays;
        StructureChanged(0);
    }

    /// <summary>Whole rows that ascend are drawn in place.</summary>
    internal sealed override void Draw(Initializer weight, ulong key, IdRange pres, IdRange posts)
    {
        if (Delays is not null || posts.Length < Targets.Size)
        {
            base.Draw(weight, key, pres, posts);
            return;
        }

        int[] targets = [];
        for (int pre = pres.Start; pre < pres.End; pre++)
        {
            (long start, int length) = Extent(pre);
            targets = targets.Length < length ? new int[2 * length] : targets;
            CopyTargets(start, targets.AsSpan(0, length));
            weight.DrawRow(key, pre, targets.AsSpan(0, length), States[0].Values.Write(start, length));
        }
    }

    internal override long EndPlacing()
    {
        long repeats = 0;
        for (int pre = 0; pre < RowCount; pre++)
        {
            (long start, int length) = Extent(pre);
            Span<float> weights = HasSharedWeight ? [] : States[0].Values.Write(start, length);
            repeats += Narrow is null
                ? SortRow(Wide!.Write(start, length), weights)
                : SortRow(Narrow.Write(start, length), weights);
        }

        return repeats;
    }

    private protected long LowerBound(long start, int length, int column)
    {
        long end = start + length;
        while (start < end)
        {
            long middle = start + ((end - start) / 2);
            if (ColumnAt(middle) < column)
            {
                start = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        return start;
    }

    /// <summary>Writes a synapse of a matrix that no device holds yet.</summary>
    [MethodImpl(AggressiveInlining)]
    private protected void PlaceAt(long position, in MatrixEntry synapse)
    {
        if (Narrow is null)
        {
            Wide!.Pointer[position] = synapse.Column;
        }
        else
        {
            Narrow.Pointer[position] = (ushort)synapse.Column;
        }

        if (!HasSharedWeight)
        {
            States[0].Values.Pointer[position] = synapse.Value;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private protected void PrefetchAt(long position)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Narrow is null ? Wide!.Pointer + position : (void*)(Narrow.Pointer + position));
        }
    }

    private protected void SetSynapse(long position, int column, float weight)
    {
        Narrow?.Set(position, (ushort)column);
        Wide?.Set(position, column);
        States[0].Values.Set(position, weight);
    }

    private protected void MoveSynapses(long from, long to, int count)
    {
        Narrow?.Read(from, count).CopyTo(Narrow.Write(to, count));
        Wide?.Read(from, count).CopyTo(Wide.Write(to, count));
        States[0].Values.Read(from, count).CopyTo(States[0].Values.Write(to, count));
    }

    private protected void Reserve(long capacity)
    {
        Narrow = Narrow?.Resized(capacity);
        Wide = Wide?.Resized(capacity);
        States[0].Values = States[0].Values.Resized(capacity);
        States[0].Length = capacity;
    }

    private protected void StructureChanged(int synapsesGained)
    {
        SynapseCount += synapsesGained;
        columnIndex = null;
        Changed?.Invoke();
    }

    /// <summary>Sorts by column, keeping a repeated pair in its order, and counts the repeats.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static int SortRow<TIndex>(Span<TIndex> columns, Span<float> weights)
        where TIndex : unmanaged, System.Numerics.IBinaryInteger<TIndex>
    {
        int repeats = 0;
        for (int i = 1; i < columns.Length; i++)
        {
            if (columns[i] < columns[i - 1])
            {
                var keys = new List<long>(columns.Length);
                for (int slot = 0; slot < columns.Length; slot++)
                {
                    keys.Add((long.CreateTruncating(columns[slot]) << 32) | (uint)slot);
                }

                if (!weights.IsEmpty)
                {
                    CollectionsMarshal.AsSpan(keys).Sort(weights);
                }

                columns.Sort();
                return SortRow(columns, weights);
            }

            repeats += columns[i] == columns[i - 1] ? 1 : 0;
        }

        return repeats;
    }
}
