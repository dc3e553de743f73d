using Microsoft.Extensions.Logging.Abstractions;

namespace Auryn.Net;

/// <summary>This rank's synapses, read once and kept until the matrix is built.</summary>
internal sealed class ListedSynapses : Connectivity
{
    private const int ChunkLength = 1 << 16;
    private readonly List<MatrixEntry[]> chunks = [];
    private int inLastChunk = ChunkLength;

    internal override bool HasWeights => true;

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

internal sealed class FileConnectivity(string path, bool acceptWrongCount) : Connectivity
{
    internal override bool HasWeights => true;

    /// <summary>
    /// Reads this rank's synapses. From a set with one file per rank, <paramref name="ownFileOnly"/> reads no
    /// other; that is enough if it turns out that every rank's file holds only its own targets.
    /// </summary>
    public (ListedSynapses Synapses, bool OwnFileFits, bool ReadAll) Read(Wiring wiring, Communicator ranks, bool ownFileOnly, ILogger log)
    {
        WmatSet set = Open(wiring, log, ownFileOnly && ranks.Size > 1 ? ranks.Rank : null);
        bool onePerRank = set.Parts == ranks.Size && ranks.Size > 1, fits = true;
        ownFileOnly &= onePerRank;
        var synapses = new ListedSynapses();
        foreach (int part in ownFileOnly ? [ranks.Rank] : Enumerable.Range(0, set.Parts))
        {
            set.Read(part, batch => fits &= KeepOwn(batch, wiring.Targets, synapses) || !onePerRank || part != ranks.Rank);
        }

        return (synapses, fits, !ownFileOnly);
    }

    /// <summary>Where a state is saved: the weights in <c>ee.wmat</c>, the next in <c>ee.state1.wmat</c>.</summary>
    public static string PathOfState(string path, int state) => state == 0 ? path : RankFiles.WithLabel(path, $"state{state}");

    /// <summary>Loads the states that were saved beside the weights. Returns whether there were any.</summary>
    public bool ReadFurtherStates(ComplexMatrix matrix, Wiring wiring, Communicator ranks, bool ownFileOnly, ILogger log)
    {
        int state = 1;
        for (; PathOfState(path, state) is var file && RankFiles.Exists(file); state++)
        {
            if (!matrix.TryFill(state, new FileConnectivity(file, acceptWrongCount).Read(wiring, ranks, ownFileOnly, log).Synapses, wiring))
            {
                throw new InputException(file, 0, $"its synapses differ from those of {Path.GetFileName(path)}, so it is from another save. Remove or replace it.");
            }
        }

        return state > 1;
    }

    internal override double ExpectedSynapses(Wiring wiring) => Open(wiring, NullLogger.Instance, null).DeclaredSynapses;

    internal override void Emit(Wiring wiring, SynapseSink sink) =>
        Read(wiring, Communicator.OneRank(), ownFileOnly: false, NullLogger.Instance).Synapses.Emit(wiring, sink);

    [MethodImpl(AggressiveOptimization)]
    private static bool KeepOwn(ReadOnlySpan<MatrixEntry> batch, Partition targets, ListedSynapses synapses)
    {
        bool allOwn = true;
        foreach (MatrixEntry entry in batch)
        {
            int column = targets.Local(entry.Column);
            allOwn &= column >= 0;
            if (column >= 0)
            {
                synapses.Add(entry with { Column = column });
            }
        }

        return allOwn;
    }

    private WmatSet Open(Wiring wiring, ILogger log, int? onlyPart)
    {
        var set = WmatSet.Open(path, log, acceptWrongCount, onlyPart);
        (int rows, int columns) = (wiring.Sources, wiring.Targets.Size);
        return (set.Rows, set.Columns) == (rows, columns) ? set : throw new InputException(
            set.PathOf(0),
            set.SizeLine,
            $"The matrix is {set.Rows} x {set.Columns}, but the groups need {rows} x {columns} (rows are presynaptic)."
                + ((set.Columns, set.Rows) == (rows, columns) ? " It looks transposed; 'wmat convert --transpose' turns it round." : ""));
    }
}

internal sealed class MatrixConnectivity(SynapticMatrix matrix) : Connectivity
{
    internal override bool HasWeights => true;

    /// <summary>Copies the states beyond the weight into a matrix that was built from this connectivity.</summary>
    public void CopyFurtherStates(ComplexMatrix copy)
    {
        StateVector[] states = matrix.Storage.States;
        copy.StateCount = Math.Max(copy.StateCount, states.Length);
        long position = 0;
        for (int pre = 0; pre < matrix.Rows && states.Length > 1; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                if (copy.Owns(synapse.Post))
                {
                    for (int state = 1; state < states.Length; state++)
                    {
                        copy.States[state][position] = states[state][synapse.Position];
                    }

                    position++;
                }
            }
        }
    }

    internal override double ExpectedSynapses(Wiring wiring) => (double)matrix.Count * matrix.Columns / Math.Max(1, matrix.Storage.Targets.Count);

    [MethodImpl(AggressiveOptimization)]
    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        Partition held = matrix.Storage.Targets, needed = wiring.Targets;
        Check.That(
            (matrix.Rows, matrix.Columns) == (wiring.Sources, needed.Size),
            $"The matrix is {matrix.Rows} x {matrix.Columns}, but the groups need {wiring.Sources} x {needed.Size}.");
        Check.That(
            Enumerable.Range(0, needed.Count).All(column => held.Local(needed.Global(column)) >= 0),
            "The matrix belongs to a group that is placed differently, so this rank lacks some of its columns. Save it and load the file.");
        for (int pre = 0; pre < matrix.Rows; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                if (needed.Local(synapse.Post) is >= 0 and int column)
                {
                    sink.Add(pre, column, synapse.Weight);
                }
            }
        }
    }
}
