namespace Auryn.Net;

/// <summary>
/// Records the mean weight from each pattern's members onto each pattern's members, or 0 where there is no synapse.
/// The file's first line names the columns, as <c># time 0->0 0->1 1->0 1->1</c>. Rank 0 writes it.
/// </summary>
/// <param name="connection">The connection.</param>
/// <param name="patterns">The path of a pat file of sources.</param>
/// <param name="file">The name of the text file.</param>
/// <param name="interval">The seconds between samples, each of which reads the members' rows.</param>
/// <param name="postPatterns">The path of a pat file of targets. The default is the same file.</param>
public sealed class PatternWeightMonitor(
    SparseConnection connection,
    string patterns,
    string file,
    double interval = 1,
    string? postPatterns = null
) : NetworkMonitor(interval: interval)
{
    [NonSerialized]
    private int[][] sources = [];

    /// <summary>For each local target, the patterns that it belongs to.</summary>
    [NonSerialized]
    private int[][] memberships = [];

    [NonSerialized]
    private float[] means = [];
    private Tally[] tallies = [];

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        sources = Members(patterns, connection.Source);
        int[][] targets = Members(postPatterns ?? patterns, connection.Target);
        memberships = MembershipsOf(targets, connection.Target.Own);
        tallies = new Tally[targets.Length];
        means = new float[checked(sources.Length * targets.Length)];
        Recording recording = Record(new("pattern_weights", file, false, connection.Name), Network.Ranks.Rank == 0);
        recording.Columns = means.Select((_, column) => $"{column / targets.Length}->{column % targets.Length}");
    }

    /// <inheritdoc/>
    protected override void Sample(double time)
    {
        int column = 0;
        foreach (int[] members in sources)
        {
            TallyRows(members);
            foreach (ref Tally tally in tallies.AsSpan())
            {
                means[column++] = (float)OfAllRanks(ref tally).Mean;
            }
        }

        Recordings[0].Write(time, means);
    }

    private static int[][] MembershipsOf(int[][] targets, Partition own)
    {
        ILookup<int, int> byColumn = targets
            .SelectMany((ids, pattern) => ids.Select(id => (Column: own.Local(id), Pattern: pattern)))
            .ToLookup(member => member.Column, member => member.Pattern);
        return [.. Enumerable.Range(0, own.Count).Select(column => byColumn[column].ToArray())];
    }

    private int[][] Members(string path, SpikingGroup group)
    {
        PatternMember[][] listed = Network.ReadPatterns(path, group.Size);
        if (listed.Length == 0)
        {
            throw new InputException(path, 0, "there is no pattern to record.");
        }

        return [.. listed.Select(pattern => pattern.Select(member => member.Id).Distinct().ToArray())];
    }

    [MethodImpl(AggressiveOptimization)]
    private void TallyRows(int[] members)
    {
        ConnectionMatrix matrix = connection.Store.Matrix;
        Array.Fill(tallies, new());
        foreach (int pre in members)
        {
            for (MatrixRow row = matrix.OpenRow(pre); row.MoveNext(); )
            {
                foreach (int pattern in memberships[row.Column])
                {
                    tallies[pattern].Add(row.Current.Weight, 1);
                }
            }
        }
    }

    private Statistics OfAllRanks(ref Tally own)
    {
        Tally all = new();
        Communicator.Messages ranks = Network.Ranks.Exchange(Collective.Statistics, Tally.AsWords(ref own));
        for (int rank = 0; rank < Network.Ranks.Size; rank++)
        {
            all.Add(ranks[rank]);
        }

        return all.ToStatistics();
    }
}
