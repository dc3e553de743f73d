namespace Auryn.Net;

/// <summary>
/// Records chosen weights at the end of a step, as <c>time weight weight ...</c>. An absent synapse reads 0.
/// </summary>
public sealed class WeightMonitor : NetworkMonitor
{
    private readonly SparseConnection connection;
    private readonly string file;
    private readonly double interval;
    private readonly int? count;

    [NonSerialized]
    private readonly (int Pre, int Post)[] listed = [];

    /// <summary>A checkpoint keeps them, so that the columns stay though synapses come and go.</summary>
    private (int Pre, int Post)[]? spaced;
    private ProbeRows? rows;

    /// <summary>Records the synapses of a list.</summary>
    /// <param name="connection">The connection.</param>
    /// <param name="synapses">The pairs of global ids, one per column of the file.</param>
    /// <param name="file">The name of the one file, which rank 0 writes.</param>
    /// <param name="interval">The seconds between samples.</param>
    public WeightMonitor(
        SparseConnection connection,
        IEnumerable<(int Pre, int Post)> synapses,
        string file,
        double interval = 0.01
    )
    {
        this.connection = connection;
        this.file = file;
        this.interval = interval;
        listed = [.. synapses];
    }

    private WeightMonitor(SparseConnection connection, int count, string file, double interval)
        : this(connection, [], file, interval) => this.count = count;

    /// <summary>The variable of the synapses that is recorded, as the rule names it.</summary>
    public string Variable { get; init; } = "w";

    internal override string Label => count is null ? base.Label : $"{base.Label} {count} of {connection.Name}";

    /// <summary>
    /// Records existing synapses, evenly spaced in the order of source and then target. The file's first line names
    /// them, as <c># time 0->3 7->12</c>.
    /// </summary>
    /// <param name="connection">The connection.</param>
    /// <param name="count">How many synapses. A connection that has fewer gives all.</param>
    /// <param name="file">The name of the one file, which rank 0 writes.</param>
    /// <param name="interval">The seconds between samples.</param>
    /// <param name="variable">The variable of the synapses, as the rule names it.</param>
    public static WeightMonitor EvenlySpaced(
        SparseConnection connection,
        int count,
        string file,
        double interval = 0.01,
        string variable = "w"
    ) => new(connection, count, file, interval) { Variable = variable };

    internal override void Prepare()
    {
        (int Pre, int Post)[] pairs = count is { } wanted ? Spaced(wanted) : listed;
        rows ??= new(connection.Target, pairs.Length, Network.Steps(interval));
        rows.Clear();
        ConnectionMatrix matrix = connection.Store.Matrix;
        int state = connection.StateNamed(Variable);
        for (int column = 0; column < pairs.Length; column++)
        {
            (int pre, int post) = pairs[column];
            if (!matrix.Contains(pre, post))
            {
                continue;
            }

            if (matrix.HasSharedWeight)
            {
                rows.AddConstant(column, matrix.SharedWeight);
            }
            else
            {
                rows.Add(column, matrix.States[state].Values, matrix.Find(pre, matrix.Targets.Local(post)));
            }
        }
    }

    internal override void AfterWindow(long start, int steps) => rows!.Write(start, steps, Recordings[0].Writer);

    /// <inheritdoc/>
    protected override void Start()
    {
        Own(connection);
        Check.Positive(count ?? 1, nameof(count));
        Check.That(count is not null || listed.Length > 0, "Choose at least one synapse.");
        foreach ((int pre, int post) in listed)
        {
            Check.Index(pre, connection.Source.Size);
            Check.Index(post, connection.Target.Size);
        }

        Network.AtLeastOneStep(interval);
        string? detail = connection.StateNamed(Variable) > 0 ? Variable : null;
        Record(new("weights", file, false, connection.Name) { Detail = detail }, Network.Ranks.Rank == 0);
    }

    /// <summary>Collective when it first chooses, which is as the monitor's first run starts.</summary>
    private (int Pre, int Post)[] Spaced(int wanted)
    {
        spaced ??= [.. SpacedSynapses.Choose(connection, wanted)];
        Check.That(spaced.Length > 0 || Network.Ranks.IsDryRun, $"{file}: {connection} has no synapse to record.");
        Recordings[0].Columns = spaced.Select(pair => $"{pair.Pre}->{pair.Post}");
        return spaced;
    }
}
