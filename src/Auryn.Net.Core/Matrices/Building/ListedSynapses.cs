namespace Auryn.Net;

/// <summary>This rank's synapses, read once and kept until the matrix is built.</summary>
/// <param name="origin">Where they came from, if the other ranks' synapses can be had there too.</param>
internal sealed class ListedSynapses(Connectivity? origin = null) : Connectivity
{
    private const int ChunkLength = 1 << 16;
    private readonly List<MatrixEntry[]> chunks = [];
    private int inLastChunk = ChunkLength;

    internal override bool HasWeights => true;

    internal override Connectivity? WholeRows => origin;

    private long Count => ((chunks.Count - 1L) * ChunkLength) + inLastChunk;

    [MethodImpl(AggressiveInlining)]
    public void Add(MatrixEntry synapse)
    {
        if (inLastChunk == ChunkLength)
        {
            chunks.Add(GC.AllocateUninitializedArray<MatrixEntry>(ChunkLength));
            inLastChunk = 0;
        }

        chunks[^1][inLastChunk++] = synapse;
    }

    internal override double ExpectedSynapses(Wiring wiring) => Count;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        foreach (MatrixEntry[] chunk in chunks)
        {
            sink.Add(chunk.AsSpan(0, chunk == chunks[^1] ? inLastChunk : ChunkLength));
        }
    }
}
