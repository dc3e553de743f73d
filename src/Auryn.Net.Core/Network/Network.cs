using Microsoft.Extensions.Logging.Abstractions;

namespace Auryn.Net;

/// <summary>The step at which a run was to end, and the fraction of a step that this left over.</summary>
internal readonly record struct RunEnd(long End, double Remainder);

/// <summary>
/// One rank's view of a simulation: its parts, its clock, and what they all need. Engines work from this.
/// </summary>
internal sealed class Network(double dt, ulong seed, Communicator ranks, ILogger? log)
{
    private readonly ILogger rankLog = log ?? NullLogger.Instance;
    private long turn;

    public double Dt => dt;

    public ulong Seed => seed;

    public Communicator Ranks => ranks;

    public Warnings Warnings { get; } = new(ranks, log);

    /// <summary>For what concerns this rank alone.</summary>
    public ILogger RankLog => field ??= Warnings.Catching(rankLog, isLocal: true);

    /// <summary>For what every rank would say; only one does.</summary>
    public ILogger Log =>
        field ??= ranks.Rank == 0 || ranks.IsDryRun ? Warnings.Catching(rankLog, isLocal: false) : NullLogger.Instance;

    public required string OutputFolder { get; init; }

    /// <summary>Where arrays live on a GPU, unless a connection says otherwise.</summary>
    public MemoryLocation Location { get; init; }

    public List<SpikingGroup> Groups { get; } = [];

    public List<SparseConnection> Connections { get; } = [];

    public List<Stimulus> Stimuli { get; } = [];

    public PartIndex GroupIndex => field ??= new(Groups);

    public PartIndex ConnectionIndex => field ??= new(Connections);

    public PartIndex StimulusIndex => field ??= new(Stimuli);

    public List<OutputFile> Outputs { get; } = [];

    public OutputNames OutputNames { get; } = new();

    public IEnumerable<NetworkPart> Parts => [.. Groups, .. Connections, .. Stimuli];

    /// <summary>The variables of all groups and postsynaptic models.</summary>
    public IEnumerable<StateTable> Tables =>
        [
            .. Groups.OfType<NeuronGroup>().Select(group => group.State),
            .. Connections.Select(connection => connection.Postsynaptic?.State).OfType<StateTable>(),
        ];

    /// <summary>The number of steps taken, and so the next step.</summary>
    public long Clock { get; set; }

    /// <summary>
    /// Rises with each change that an engine must hear of: parts, parameters, probes, or a matrix's structure.
    /// </summary>
    public int Revision { get; private set; }

    public RunEnd LastRun { get; set; }

    public SharedFacts Shared { get; } = new(ranks);

    public Workload Workload { get; } = new();

    public void Changed() => Revision++;

    public ulong KeyOf(string kind, string name) =>
        RandomSource.Key(RandomSource.Key(seed, kind), Spelling.Composed(name));

    public long Steps(double seconds, [CallerArgumentExpression(nameof(seconds))] string name = "") =>
        ModelLayout.ToSteps(double.IsPositiveInfinity(seconds) ? seconds : Check.NotNegative(seconds, name), dt);

    /// <summary>The step at which a run of some more seconds ends, with what earlier ones rounded off.</summary>
    public long EndOfRun(double seconds)
    {
        const double Negligible = 1e-6;
        long alone = Steps(seconds);
        double steps = (seconds / dt) + (LastRun.End == Clock ? LastRun.Remainder : 0);
        long whole = alone > int.MaxValue ? alone : Math.Max(0, ModelLayout.ToSteps(steps, 1));
        double remainder = Math.Abs(steps - whole) is > Negligible and < 1 ? steps - whole : 0;
        LastRun = new(Clock + whole, remainder);
        return LastRun.End;
    }

    /// <summary>The step at which a run up to a time ends. Later runs count from that step.</summary>
    public long EndOfRunAt(double time)
    {
        long end = Steps(time);
        LastRun = default;
        return end;
    }

    public long AtLeastOneStep(double seconds, [CallerArgumentExpression(nameof(seconds))] string name = "")
    {
        long steps = Steps(seconds, name);
        if (steps > 0)
        {
            return steps;
        }

        string key = Check.SnakeCase(name);
        FormattableString problem = $"'{key}' must be at least one step ({dt} s), but is {seconds} s.";
        throw new InputException(FormattableString.Invariant(problem)) { Parameter = key };
    }

    /// <summary>Reads a pat file, which must hold the same on all ranks.</summary>
    public PatternMember[][] ReadPatterns(string file, int groupSize)
    {
        PatternMember[][] patterns = PatFile.Read(file, groupSize, Log);
        Shared.AddFile(file);
        return patterns;
    }

    public string OutputPath(string file) => Path.Combine(OutputFolder, file);

    /// <summary>This rank's neurons of a new group, and the turn at which small groups stood before it.</summary>
    public (Partition Own, long Turn) Place(Placement placement, int size)
    {
        long before = turn;
        return (placement.Divide(size, ranks.Rank, ranks.Size, ref turn), before);
    }
}
