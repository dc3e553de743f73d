namespace Auryn.Net;

/// <summary>
/// Element, row and column access to synapses. Rows are presynaptic neurons, columns postsynaptic ones, and
/// all indices are global. A rank holds only the columns of its own neurons: any other element reads as
/// absent, and changes to it are left to its owner. No member involves another rank, so every rank may make
/// the same edits, or each only its own.
/// </summary>
public abstract class SynapticMatrix
{
    private protected SynapticMatrix() { }

    /// <summary>The number of presynaptic neurons.</summary>
    public int Rows => Storage.RowCount;

    /// <summary>The number of postsynaptic neurons, on all ranks.</summary>
    public int Columns => Storage.Targets.Size;

    /// <summary>The number of synapses on this rank.</summary>
    public long Count => Storage.SynapseCount;

    /// <summary>The memory that this rank's synapses take, in bytes.</summary>
    public long Bytes => Storage.Arrays.Sum(array => array.Bytes) + Storage.BookkeepingBytes;

    internal abstract ConnectionMatrix Storage { get; }

    /// <summary>Whether setting a row or column creates synapses, rather than keeping the structure.</summary>
    private protected virtual bool LinesInsert => Storage is DenseMatrix;

    /// <summary>A weight; 0 if the synapse is absent. Of a repeated pair it is the first.</summary>
    public float this[int pre, int post]
    {
        get
        {
            long position = Locate(pre, post);
            return position >= 0 ? Storage.WeightAt(position) : 0;
        }
        set
        {
            Check.Finite(value, "weight");
            long position = Locate(pre, post);
            if (position >= 0)
            {
                Storage.SetWeightAt(position, value);
            }
            else if (Owns(post))
            {
                Storage.Insert(pre, Storage.Targets.Local(post), value);
            }
        }
    }

    /// <summary>A row, written <c>W[pre, ..]</c>.</summary>
    public ConnectionVector this[int pre, Range all]
    {
        get => GetRow(WholeLine(pre, all));
        set => SetRow(WholeLine(pre, all), value);
    }

    /// <summary>A column, written <c>W[.., post]</c>.</summary>
    public ConnectionVector this[Range all, int post]
    {
        get => GetColumn(WholeLine(post, all));
        set => SetColumn(WholeLine(post, all), value);
    }

    /// <summary>Whether this rank holds the synapses onto a neuron.</summary>
    public bool Owns(int post) => Storage.Targets.Local(Check.Index(post, Columns)) >= 0;

    /// <summary>Whether this rank holds a synapse between two neurons.</summary>
    public bool Contains(int pre, int post) => Locate(pre, post) >= 0;

    /// <summary>Removes a synapse of a dense, dynamic or construction matrix, if there is one.</summary>
    public void Remove(int pre, int post)
    {
        Storage.RequireRemovable();
        long position = Locate(pre, post);
        if (position >= 0)
        {
            Storage.Erase(pre, Storage.Targets.Local(post), position);
        }
    }

    /// <summary>
    /// Iterates over this rank's synapses from a neuron, by ascending target. It allocates nothing, unless their delays
    /// differ.
    /// </summary>
    public MatrixRow Row(int pre) => Storage.OpenRow(Check.Index(pre, Rows));

    /// <summary>A copy of a row: dense from a dense matrix, otherwise sparse.</summary>
    public ConnectionVector GetRow(int pre) => ToVector(Columns, RowEntries(pre));

    /// <summary>A copy of a column: dense from a dense matrix, otherwise sparse.</summary>
    public ConnectionVector GetColumn(int post) => ToVector(Rows, ColumnEntries(post));

    /// <summary>
    /// Sets a row. A sparse or dynamic connection matrix keeps its structure: a dense vector is sampled at its
    /// synapses, a number fills them, and a sparse vector must have the same indices. Dense and construction
    /// matrices gain a synapse for each value other than 0.
    /// </summary>
    public void SetRow(int pre, ConnectionVector values) =>
        SetLine($"row {pre}", Columns, RowEntries(pre), values, Owns, (post, weight) => this[pre, post] = weight);

    /// <summary>Sets a column, as <see cref="SetRow"/> sets a row.</summary>
    public void SetColumn(int post, ConnectionVector values) =>
        SetLine(
            $"column {post}",
            Rows,
            ColumnEntries(post),
            values,
            _ => Owns(post),
            (pre, weight) => this[pre, post] = weight
        );

    private static int WholeLine(int index, Range range)
    {
        Check.That(range.Equals(Range.All), "Only whole rows and columns can be indexed: write W[i, ..] or W[.., j].");
        return index;
    }

    private long Locate(int pre, int post)
    {
        Check.Index(pre, Rows);
        int column = Storage.Targets.Local(Check.Index(post, Columns));
        return column >= 0 ? Storage.Find(pre, column) : -1;
    }

    private List<LineEntry> RowEntries(int pre)
    {
        var entries = new List<LineEntry>();
        foreach (Synapse synapse in Row(pre))
        {
            entries.Add(new(synapse.Post, synapse.Position));
        }

        return entries;
    }

    private List<LineEntry> ColumnEntries(int post) =>
        Owns(post) ? [.. Storage.ColumnEntries(Storage.Targets.Local(post))] : [];

    private ConnectionVector ToVector(int length, List<LineEntry> entries)
    {
        var sparse = new SparseConnectionVector(
            length,
            [.. entries.Select(entry => entry.Index)],
            [.. entries.Select(entry => Storage.WeightAt(entry.Position))]
        );
        return Storage is DenseMatrix ? sparse.ToDense() : sparse;
    }

    private void SetLine(
        string line,
        int length,
        List<LineEntry> entries,
        ConnectionVector values,
        Func<int, bool> isHere,
        Action<int, float> insert
    )
    {
        values.RequireLength(length, line);
        float[] weights =
            values is SparseConnectionVector sparse && !LinesInsert
                ? sparse.ValuesAt(entries.Select(entry => entry.Index), isHere, line)
                : [.. entries.Select(entry => values[entry.Index])];
        for (int i = 0; i < weights.Length; i++)
        {
            Storage.SetWeightAt(entries[i].Position, weights[i]);
        }

        if (LinesInsert)
        {
            HashSet<int> present = [.. entries.Select(entry => entry.Index)];
            foreach (int index in values.NonZeroIndices(length).Where(index => !present.Contains(index)))
            {
                insert(index, values[index]);
            }
        }
    }
}
