using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Counts the synapses of each row. While they are few it only lists them, so that a matrix whose rows will be packed
/// never needs a count for every row.
/// </summary>
internal sealed unsafe class RowCounter : IDisposable
{
    private readonly int rows;

    // Not on the managed heap, where it would stay until long after the matrix has been allocated beside it.
    private int* listed;
    private int listedCount;

    public RowCounter(int rows)
    {
        this.rows = rows;
        if (PackedRows.MostSynapses(rows) < 0)
        {
            Lengths = new(rows + 1L);
        }
        else
        {
            listed = (int*)NativeMemory.Alloc((nuint)PackedRows.MostSynapses(rows), sizeof(int));
        }
    }

    /// <summary>Entry i + 1 is the length of row i. Null while the synapses are few enough to be packed.</summary>
    public HostArray<long>? Lengths { get; private set; }

    [MethodImpl(AggressiveOptimization)]
    public void Add(ReadOnlySpan<MatrixEntry> synapses)
    {
        if (Lengths is null && synapses.Length <= PackedRows.MostSynapses(rows) - listedCount)
        {
            foreach (ref readonly MatrixEntry synapse in synapses)
            {
                listed[listedCount++] = synapse.Row;
            }

            return;
        }

        long* lengths = (Lengths ?? CountListed()).Pointer + 1;
        foreach (ref readonly MatrixEntry synapse in synapses)
        {
            lengths[synapse.Row]++;
        }
    }

    /// <summary>The rows, if there are no <see cref="Lengths"/>.</summary>
    public PackedRows? Pack() => Lengths is null ? new(rows, new(listed, listedCount)) : null;

    public void Dispose()
    {
        NativeMemory.Free(listed);
        listed = null;
    }

    private HostArray<long> CountListed()
    {
        Lengths = new(rows + 1L);
        foreach (int row in new ReadOnlySpan<int>(listed, listedCount))
        {
            Lengths.Pointer[row + 1]++;
        }

        return Lengths;
    }
}
