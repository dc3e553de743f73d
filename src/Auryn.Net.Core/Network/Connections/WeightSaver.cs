using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Writes a distributed matrix as wmat files. No old file is replaced until every rank has its new ones on the disk,
/// and all are put back if a rank cannot replace its own.
/// </summary>
internal sealed class WeightSaver(ConnectionMatrix matrix, string name, Communicator ranks, bool whole)
{
    private const int EntriesPerGather = 1 << 20;

    /// <summary>Stands for the delays where a state is asked for.</summary>
    private const int DelayState = -1;

    private readonly List<MatrixEntry> entries = [];

    /// <summary>
    /// Which states the first run has yet to start at the weight. They are saved as it would leave them.
    /// </summary>
    public List<StateShape> UnstartedStates { get; init; } = [];

    /// <summary>The names of the states after the weight, if they have some.</summary>
    public string[] StateNames { get; init; } = [];

    /// <summary>The delays to save beside the weights, if any.</summary>
    public ConnectionDelays? Delays { get; init; }

    /// <summary>Collective.</summary>
    public void Save(string path)
    {
        int states = ranks.Gather(Collective.Save, [Math.Max(1, matrix.States.Length)]).SelectMany(rank => rank).Min();
        List<WmatWriter> writers = [];
        try
        {
            for (int state = 0; state < states; state++)
            {
                Write(PathOf(path, state), state, writers);
            }

            if (Delays is not null)
            {
                Write(RankFiles.WithLabel(path, FileConnectivity.DelayLabel), DelayState, writers);
            }

            ranks.Barrier(Collective.Save);
            WmatWriter.CommitAll(writers, awaitOthers: () => ranks.Barrier(Collective.Save));
        }
        finally
        {
            writers.ForEach(writer => writer.Dispose());
        }

        if (ranks.Rank == 0)
        {
            RemoveStaleFiles(path, states);
        }

        ranks.Barrier(Collective.Save);
    }

    private string PathOf(string path, int state) =>
        StateNames.ElementAtOrDefault(state - 1) is { } variable
            ? VariableFiles.PathOf(path, variable)
            : FileConnectivity.PathOfState(path, state);

    [MethodImpl(AggressiveInlining)]
    private float ValueOf(in Synapse synapse, int state)
    {
        float value = matrix.ValueOf(synapse, state);
        Func<float, float>? start = state < UnstartedStates.Count ? UnstartedStates[state].Start : null;
        return value == 0 && start is not null ? start(synapse.Weight) : value;
    }

    /// <summary>One state of a row, valid until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<MatrixEntry> RowOf(int pre, int state)
    {
        entries.Clear();
        Func<int, float>? delayOf = state == DelayState ? Delays!.SecondsInRow(pre) : null;
        for (MatrixRow row = matrix.OpenRow(pre); row.MoveNext(); )
        {
            Synapse synapse = row.Current;
            entries.Add(new(pre, synapse.Post, delayOf?.Invoke(row.Slot) ?? ValueOf(synapse, state)));
        }

        return CollectionsMarshal.AsSpan(entries);
    }

    private void RemoveStaleFiles(string path, int states)
    {
        for (int state = 0; state < states || RankFiles.Exists(FileConnectivity.PathOfState(path, state)); state++)
        {
            string numbered = FileConnectivity.PathOfState(path, state);
            RemoveStale(numbered, isSaved: state < states && numbered == PathOf(path, state));
        }

        foreach (string variable in VariableFiles.Existing(path))
        {
            RemoveStale(VariableFiles.PathOf(path, variable), isSaved: StateNames.Contains(variable));
        }

        RemoveStale(RankFiles.WithLabel(path, FileConnectivity.DelayLabel), isSaved: Delays is not null);
    }

    private void RemoveStale(string file, bool isSaved)
    {
        RankFiles.RemoveFrom(file, isSaved && !whole ? ranks.Size : 0);
        if (!isSaved)
        {
            File.Delete(file);
        }
    }

    private void Write(string path, int state, List<WmatWriter> writers)
    {
        var own = new Share(Hash(state), matrix.SynapseCount);
        Share[] shares = [.. ranks.Gather(Collective.Save, [own]).SelectMany(rank => rank)];
        var header = new WmatHeader(
            name,
            matrix.RowCount,
            matrix.Targets.Size,
            matrix.SynapseCount,
            shares.Aggregate(0UL, (sum, share) => sum + share.Hash),
            ranks.Rank,
            ranks.Size
        );
        long total = shares.Sum(share => share.Count);
        WmatWriter? writer = null;
        if (!whole)
        {
            writer = new(RankFiles.PathOf(path, ranks.Rank), header);
        }
        else if (ranks.Rank == 0)
        {
            writer = new(path, header with { Entries = total, Parts = 1 });
        }

        if (writer is not null)
        {
            writers.Add(writer);
        }

        if (whole && ranks.Size > 1)
        {
            double rowsPerGather = (double)EntriesPerGather * matrix.RowCount / Math.Max(total, 1);
            WriteGathered(writer, state, (int)Math.Clamp(rowsPerGather, 1, matrix.RowCount));
        }
        else
        {
            WriteOwn(writer!, state);
        }

        writer?.Finish();
    }

    [MethodImpl(AggressiveOptimization)]
    private ulong Hash(int state)
    {
        ulong sum = 0;
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            foreach (MatrixEntry entry in RowOf(pre, state))
            {
                sum += WmatHeader.Hash(pre, entry.Column, entry.Value);
            }
        }

        return sum;
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteOwn(WmatWriter writer, int state)
    {
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            foreach (MatrixEntry entry in RowOf(pre, state))
            {
                writer.Write(pre, entry.Column, entry.Value);
            }
        }
    }

    private void WriteGathered(WmatWriter? writer, int state, int rowsPerGather)
    {
        List<MatrixEntry> own = [];
        for (int pre = 0; pre < matrix.RowCount; pre++)
        {
            own.AddRange(RowOf(pre, state));
            if ((pre + 1) % rowsPerGather == 0 || pre + 1 == matrix.RowCount)
            {
                MatrixEntry[][] all = ranks.Gather<MatrixEntry>(Collective.Save, [.. own]);
                own.Clear();
                if (writer is not null)
                {
                    WriteSorted(writer, all.SelectMany(rank => rank));
                }
            }
        }
    }

    private static void WriteSorted(WmatWriter writer, IEnumerable<MatrixEntry> entries)
    {
        foreach (MatrixEntry entry in entries.OrderBy(entry => ((long)entry.Row << 32) | (uint)entry.Column))
        {
            writer.Write(entry.Row, entry.Column, entry.Value);
        }
    }

    private readonly record struct Share(ulong Hash, long Count);
}
