using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging.Abstractions;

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

internal sealed partial class FileConnectivity(string path, bool acceptWrongCount) : Connectivity
{
    internal override bool HasWeights => true;

    /// <summary>
    /// Reads this rank's synapses. From a set with one file per rank, <paramref name="ownFileOnly"/> reads no
    /// other; that is enough if it turns out that every rank's file holds only its own targets. What only this
    /// rank can notice goes to <paramref name="rankLog"/>.
    /// </summary>
    public (ListedSynapses Synapses, bool OwnFileFits, bool ReadAll) Read(
        Wiring wiring,
        Communicator ranks,
        bool ownFileOnly,
        ILogger log,
        ILogger rankLog
    )
    {
        WmatSet set = Open(wiring, log, ownFileOnly && ranks.Size > 1 ? ranks.Rank : null);
        bool onePerRank = set.Parts == ranks.Size && ranks.Size > 1,
            fits = true;
        ownFileOnly &= onePerRank;
        var synapses = new ListedSynapses(this);
        foreach (int part in ownFileOnly ? [ranks.Rank] : Enumerable.Range(0, set.Parts))
        {
            set.OpenPart(part, ownFileOnly ? rankLog : log)
                .Drain(batch => fits &= KeepOwn(batch, wiring.Targets, synapses) || !onePerRank || part != ranks.Rank);
        }

        return (synapses, fits, !ownFileOnly);
    }

    /// <summary>Where a state is saved: the weights in <c>ee.wmat</c>, the next in <c>ee.state1.wmat</c>.</summary>
    public static string PathOfState(string path, int state) =>
        state == 0 ? path : RankFiles.WithLabel(path, $"state{state}");

    /// <summary>Loads the states that were saved beside the weights. Returns whether there were any.</summary>
    public bool ReadFurtherStates(
        ComplexMatrix matrix,
        Wiring wiring,
        Communicator ranks,
        bool ownFileOnly,
        ILogger log,
        ILogger rankLog
    )
    {
        int state = 1;
        for (; FindState(state) is { } file; state++)
        {
            if (
                !matrix.TryFill(
                    state,
                    new FileConnectivity(file, acceptWrongCount)
                        .Read(wiring, ranks, ownFileOnly, log, rankLog)
                        .Synapses,
                    wiring
                )
            )
            {
                throw new InputException(
                    file,
                    0,
                    $"its synapses differ from those of {Path.GetFileName(path)}, so it is from another save. Remove or replace it."
                );
            }
        }

        return state > 1;
    }

    internal override double ExpectedSynapses(Wiring wiring) =>
        Open(wiring, NullLogger.Instance, null).DeclaredSynapses;

    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        WmatSet set = Open(wiring, NullLogger.Instance, null);
        for (int part = 0; part < set.Parts; part++)
        {
            set.Read(part, batch =>
            {
                foreach (MatrixEntry entry in batch)
                {
                    sink.AddIfOwn(wiring.Targets, entry.Row, entry.Column, entry.Value);
                }
            });
        }
    }

    [GeneratedRegex(@"\.(\*|\d+)(\.state\d+)(?=[^/\\]*$)")]
    private static partial Regex RankBeforeState();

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

    /// <summary>
    /// A rank or a star in the name comes last: the next state of <c>ee.0.wmat</c> is <c>ee.state1.0.wmat</c>.
    /// </summary>
    private string? FindState(int state)
    {
        string plain = PathOfState(path, state),
            ranked = RankBeforeState().Replace(plain, "$2.$1");
        return RankFiles.Exists(plain) ? plain
            : RankFiles.Exists(ranked.Replace(".*.", ".")) ? ranked
            : null;
    }

    private WmatSet Open(Wiring wiring, ILogger log, int? onlyPart)
    {
        var set = WmatSet.Open(path, log, acceptWrongCount, onlyPart);
        (int rows, int columns) = (wiring.Sources, wiring.Targets.Size);
        return (set.Rows, set.Columns) == (rows, columns)
            ? set
            : throw new InputException(
                set.PathOf(0),
                set.SizeLine,
                $"The matrix is {set.Rows} x {set.Columns}, but the groups need {rows} x {columns} (rows are presynaptic)."
                    + (
                        (set.Columns, set.Rows) == (rows, columns)
                            ? " It looks transposed; 'wmat convert --transpose' turns it round."
                            : ""
                    )
            );
    }
}

internal sealed class MatrixConnectivity(SynapticMatrix matrix) : Connectivity
{
    internal override bool HasWeights => true;

    internal override Connectivity? WholeRows => matrix.Storage.Targets.IsWhole ? this : null;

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

    internal override double ExpectedSynapses(Wiring wiring) =>
        (double)matrix.Count * matrix.Columns / Math.Max(1, matrix.Storage.Targets.Count);

    [MethodImpl(AggressiveOptimization)]
    internal override void Emit(Wiring wiring, SynapseSink sink)
    {
        Partition held = matrix.Storage.Targets,
            needed = wiring.Targets;
        Check.That(
            (matrix.Rows, matrix.Columns) == (wiring.Sources, needed.Size),
            $"The matrix is {matrix.Rows} x {matrix.Columns}, but the groups need {wiring.Sources} x {needed.Size}."
        );
        Check.That(
            Enumerable.Range(0, needed.Count).All(column => held.Local(needed.Global(column)) >= 0),
            "The matrix belongs to a group that is placed differently, so this rank lacks some of its columns. Save it and load the file."
        );
        for (int pre = 0; pre < matrix.Rows; pre++)
        {
            foreach (Synapse synapse in matrix.Row(pre))
            {
                sink.AddIfOwn(needed, pre, synapse.Post, synapse.Weight);
            }
        }
    }
}
