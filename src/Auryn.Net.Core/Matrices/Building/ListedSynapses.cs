namespace Auryn.Net;

/// <summary>This rank's synapses, with local columns, read once and kept until the matrix is built.</summary>
/// <param name="origin">Where they came from, if the other ranks' synapses can be had there too.</param>
/// <param name="first">Those that it starts with.</param>
internal sealed class ListedSynapses(Connectivity? origin = null, IEnumerable<MatrixEntry[]>? first = null)
    : Connectivity
{
    private const int ChunkLength = 1 << 16;
    private readonly List<MatrixEntry[]> fullChunks = [.. first ?? []];
    private MatrixEntry[] lastChunk = [];
    private int inLastChunk;

    internal override bool HasWeights => true;

    internal override Connectivity? WholeRows => origin;

    [MethodImpl(AggressiveInlining)]
    public void Add(MatrixEntry synapse)
    {
        if (inLastChunk == lastChunk.Length)
        {
            fullChunks.Add(lastChunk);
            lastChunk = GC.AllocateUninitializedArray<MatrixEntry>(ChunkLength);
            inLastChunk = 0;
        }

        lastChunk[inLastChunk++] = synapse;
    }

    /// <summary>Adds those of some synapses with global ids that are this rank's. Returns whether all were.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool AddOwn(ReadOnlySpan<MatrixEntry> batch, Partition targets)
    {
        bool allOwn = true;
        foreach (MatrixEntry entry in batch)
        {
            int column = targets.Local(entry.Column);
            allOwn &= column >= 0;
            if (column >= 0)
            {
                Add(entry with { Column = column });
            }
        }

        return allOwn;
    }

    internal override double ExpectedSynapses(Wiring wiring) => fullChunks.Sum(chunk => chunk.LongLength) + inLastChunk;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        fullChunks.ForEach(chunk => sink.Add(chunk));
        sink.Add(lastChunk.AsSpan(0, inLastChunk));
    }
}
