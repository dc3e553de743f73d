namespace Auryn.Net;

/// <summary>Chooses synapses that are evenly spaced in the order of source and then target, on any ranks.</summary>
internal static class SpacedSynapses
{
    private const int RowsPerExchange = 1 << 14;

    /// <summary>Collective. A connection that has fewer gives all.</summary>
    public static List<(int Pre, int Post)> Choose(SparseConnection connection, int count)
    {
        ConnectionMatrix matrix = connection.Store.Matrix;
        Communicator ranks = connection.Network.Ranks;
        long[] lengths = RowLengths(matrix, ranks);
        long total = lengths.Sum();
        long wanted = Math.Min(count, total);
        List<(int Pre, int Post)> chosen = [];
        long NextPlace() => (long)((Int128)chosen.Count * total / wanted);

        long rowStart = 0;
        for (int pre = 0; chosen.Count < wanted; pre++)
        {
            long rowEnd = rowStart + lengths[pre];
            int[] targets = NextPlace() < rowEnd ? TargetsOf(matrix, pre, ranks) : [];
            while (NextPlace() < rowEnd)
            {
                chosen.Add((pre, targets[NextPlace() - rowStart]));
            }

            rowStart = rowEnd;
        }

        return chosen;
    }

    private static long[] RowLengths(ConnectionMatrix matrix, Communicator ranks)
    {
        long[] lengths = new long[matrix.RowCount];
        foreach (int[] rows in Enumerable.Range(0, matrix.RowCount).Chunk(RowsPerExchange))
        {
            int[] own = [.. rows.Select(pre => matrix.OpenRow(pre).Count)];
            foreach (int[] counts in ranks.Gather<int>(Collective.Build, own))
            {
                for (int at = 0; at < counts.Length; at++)
                {
                    lengths[rows[at]] += counts[at];
                }
            }
        }

        return lengths;
    }

    private static int[] TargetsOf(ConnectionMatrix matrix, int pre, Communicator ranks)
    {
        List<int> own = [];
        foreach (Synapse synapse in matrix.OpenRow(pre))
        {
            own.Add(synapse.Post);
        }

        return [.. ranks.Gather<int>(Collective.Build, [.. own]).SelectMany(rank => rank).Order()];
    }
}
