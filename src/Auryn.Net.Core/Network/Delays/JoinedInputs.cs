namespace Auryn.Net;

/// <summary>A variable that joined rows add to, and the columns that stand for its neurons.</summary>
internal sealed record JoinedTarget(TableVariable Variable, int FirstColumn, int Count);

/// <summary>The joined rows from one group.</summary>
internal sealed record JoinedSource(SpikingGroup Group, JoinedRows Rows);

/// <summary>
/// Static connections with several delays onto a few groups, whose rows are joined by source for the CPU engine.
/// Each variable gets its inputs in the order of declaration still, so joining changes no result.
/// </summary>
internal sealed class JoinedInputs
{
    private readonly List<List<SparseConnection>> bySource = [];

    public List<NeuronGroup> Groups { get; } = [];

    public List<JoinedTarget> Targets { get; } = [];

    /// <summary>In the order in which they act.</summary>
    public List<JoinedSource> Sources { get; } = [];

    public int Columns => Targets.Sum(target => target.Count);

    /// <summary>Joins what can be joined of the inputs of groups that have no joined ones yet.</summary>
    public static void JoinAll(Network network)
    {
        List<JoinedInputs> all = [new()];
        foreach (NeuronGroup group in network.Groups.OfType<NeuronGroup>().Where(group => group.Joined is null))
        {
            SparseConnection[] inputs = [.. group.Inputs.SkipWhile(input => !CanJoin(input)).TakeWhile(CanJoin)];
            long columns = (long)inputs.DistinctBy(input => input.Input).Count() * group.Own.Count;
            if (columns is > 0 and <= JoinedRows.MostColumns)
            {
                if (all[^1].Columns + columns > JoinedRows.MostColumns)
                {
                    all.Add(new());
                }

                all[^1].Add(group, inputs);
            }
        }

        foreach (JoinedInputs inputs in all.Where(inputs => inputs.bySource.Exists(members => members.Count > 1)))
        {
            inputs.Join();
        }
    }

    private static bool CanJoin(SparseConnection connection) =>
        connection is { Delays.AreSeveral: true, Plasticity: null, Store.IsFreeToRearrange: true }
        && connection.Store.Matrix is SparseMatrix { HasSharedWeight: false, Narrow: not null };

    private void Add(NeuronGroup group, SparseConnection[] inputs)
    {
        Groups.Add(group);
        foreach (IGrouping<TableVariable, SparseConnection> onto in inputs.GroupBy(input => input.Input))
        {
            Targets.Add(new(onto.Key, Columns, group.Own.Count));
            int next = 0;
            foreach (SparseConnection input in onto)
            {
                int place = bySource.FindIndex(next, members => members[0].Source == input.Source);
                if (place < 0)
                {
                    place = next;
                    bySource.Insert(place, []);
                }

                bySource[place].Add(input);
                next = place + 1;
            }
        }
    }

    private void Join()
    {
        foreach (List<SparseConnection> members in bySource)
        {
            JoinedPart[] parts = [.. members.Select(PartOf)];
            var rows = new JoinedRows(parts);
            Sources.Add(new(members[0].Source, rows));
            foreach ((SparseConnection member, JoinedPart part) in members.Zip(parts))
            {
                member.Store.Adopt(new JoinedMatrix(rows, part));
            }
        }

        Groups.ForEach(group => group.Joined = this);
    }

    private JoinedPart PartOf(SparseConnection member) =>
        new((SparseMatrix)member.Store.Matrix, Targets.Single(target => target.Variable == member.Input).FirstColumn);
}
