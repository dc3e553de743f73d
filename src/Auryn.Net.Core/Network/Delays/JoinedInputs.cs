namespace Auryn.Net;

/// <summary>The joined rows from one group, and the values that their columns stand for.</summary>
internal sealed record JoinedSource(SpikingGroup Group, JoinedRows Rows, HostArray<float> Targets);

/// <summary>
/// Static connections with several delays onto a few groups, whose rows are joined by source for the CPU engine. The
/// tables that they add to are laid side by side, so that one 16-bit column reaches a neuron of any of them. Each
/// variable gets its inputs in the order of declaration still, so joining changes no result.
/// </summary>
internal sealed class JoinedInputs
{
    private readonly List<NeuronGroup> groups = [];
    private readonly Dictionary<StateTable, int> firstColumns = [];
    private readonly List<List<SparseConnection>> bySource = [];
    private int columns;

    /// <summary>In the order in which they act.</summary>
    public List<JoinedSource> Sources { get; } = [];

    /// <summary>Joins what can be joined of the inputs of groups that have no joined ones yet.</summary>
    public static void JoinAll(Network network)
    {
        List<JoinedInputs> all = [new()];
        foreach (NeuronGroup group in network.Groups.OfType<NeuronGroup>().Where(group => group.Joined is null))
        {
            SparseConnection[] inputs = [.. group.Inputs.SkipWhile(input => !CanJoin(input)).TakeWhile(CanJoin)];
            long needed = inputs.Select(input => input.Input.Table).Distinct().Sum(table => (long)table.Padded);
            if (group.Own.Count > 0 && needed is > 0 and <= JoinedRows.MostColumns)
            {
                if (all[^1].columns + needed > JoinedRows.MostColumns)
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

    private static bool CanShareRows(SparseConnection one, SparseConnection other) =>
        one.Source == other.Source && one.Input.Variable == other.Input.Variable;

    private void Add(NeuronGroup group, SparseConnection[] inputs)
    {
        groups.Add(group);
        foreach (IGrouping<TableVariable, SparseConnection> onto in inputs.GroupBy(input => input.Input))
        {
            if (firstColumns.TryAdd(onto.Key.Table, columns))
            {
                columns += onto.Key.Table.Padded;
            }

            int next = 0;
            foreach (SparseConnection input in onto)
            {
                int place = bySource.FindIndex(next, members => CanShareRows(members[0], input));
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
        int stride = StateTable.StrideFor(columns);
        var values = new HostArray<float>(firstColumns.Keys.Max(table => table.StoredVariables) * (long)stride);
        foreach ((StateTable table, int firstColumn) in firstColumns)
        {
            table.MoveTo(values.From(firstColumn), stride);
        }

        foreach (List<SparseConnection> members in bySource)
        {
            JoinedPart[] parts = [.. members.Select(PartOf)];
            var rows = new JoinedRows(parts);
            Sources.Add(new(members[0].Source, rows, values.From((long)members[0].Input.Variable * stride)));
            foreach ((SparseConnection member, JoinedPart part) in members.Zip(parts))
            {
                member.Store.Adopt(new JoinedMatrix(rows, part));
            }
        }

        groups.ForEach(group => group.Joined = this);
    }

    private JoinedPart PartOf(SparseConnection member) =>
        new((SparseMatrix)member.Store.Matrix, firstColumns[member.Input.Table]);
}
