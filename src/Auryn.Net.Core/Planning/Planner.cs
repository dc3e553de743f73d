namespace Auryn.Net;

/// <summary>What one rank is expected to hold.</summary>
/// <param name="Rank">The rank.</param>
/// <param name="Neurons">Its neurons, of all groups.</param>
/// <param name="Synapses">The synapses onto them.</param>
/// <param name="MemoryBytes">The peak memory of its process, without what a GPU and its driver take.</param>
public sealed record RankPlan(int Rank, long Neurons, long Synapses, long MemoryBytes)
{
    /// <summary>What it allocates on its GPU, without what the driver takes; 0 for the CPU engine.</summary>
    public long DeviceMemoryBytes { get; init; }
}

/// <summary>
/// Predicts each rank's share from the declarations alone, taking all targets of a connection as alike.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="device">What will run it.</param>
/// <param name="synapsesOf">The number of a connection's synapses on all ranks, where it is known.</param>
internal sealed class Planner(Network network, Device device, Func<SparseConnection, long?>? synapsesOf = null)
{
    /// <summary>The runtime, the compiled code and the buffers of an empty network, as measured on Linux x64.</summary>
    private const long ProcessBytes = 44L << 20;

    /// <summary>What MPICH and Open MPI add to that, on one machine.</summary>
    private const long MpiBytes = 12L << 20;

    /// <summary>What compiling equations adds.</summary>
    private const long EquationBytes = 10L << 20;

    private const int BytesPerListedSynapse = 12;

    private readonly long equationBytes = network.Parts.Any(part => part.Model is ITextModel) ? EquationBytes : 0;

    /// <summary>The expected number of each connection's synapses on all ranks.</summary>
    public IReadOnlyList<double> Synapses =>
        field ??= [.. network.Connections.Select(connection => SynapsesOf(connection, synapsesOf))];

    public RankPlan[] AllRanks(int? exchangeEvery = null)
    {
        Dictionary<SpikingGroup, int[]> counts = network.Groups.ToDictionary(
            group => group,
            group => group.Placement.Count(group.Size, network.Ranks.Size, group.Turn)
        );
        int window = network
            .Connections.Select(connection => connection.Delays.EstimateShortest())
            .Append(exchangeEvery ?? StepLoop.LongestWindow)
            .Min();
        RankPlan PlanOf(int rank)
        {
            int CountOf(SpikingGroup group) => counts[group][rank];
            double[] own =
            [
                .. network.Connections.Zip(Synapses, (one, all) => all * CountOf(one.Target) / one.Target.Size),
            ];
            return Plan(rank, CountOf) with
            {
                DeviceMemoryBytes = device.MemoryFor(new(network, CountOf, own, window)),
            };
        }

        return [.. Enumerable.Range(0, network.Ranks.Size).Select(PlanOf)];
    }

    /// <summary>Collective: refuses a network that this rank, or its machine, cannot hold.</summary>
    public void RequireMemory(long? limitPerRank)
    {
        foreach (SparseConnection connection in network.Connections.Where(one => synapsesOf?.Invoke(one) is null))
        {
            connection.Store.SurveyFiles();
        }

        Communicator ranks = network.Ranks;
        long own = Plan(ranks.Rank, group => group.Own.Count).MemoryBytes;
        long limit = limitPerRank ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        Need[][] all = ranks.Gather(Collective.Build, [new Need(ranks.FirstRankOnNode, own)]);
        IEnumerable<Need> onNode = all.SelectMany(rank => rank).Where(need => need.Node == ranks.FirstRankOnNode);
        int neighbours = limitPerRank is null ? ranks.RanksOnNode : 1;
        double needed = neighbours == 1 ? own : onNode.Sum(need => (double)need.Bytes);
        if (needed > limit)
        {
            string together = neighbours > 1 ? $" and the {neighbours} ranks on its machine {ByteSize.Of(needed)}" : "";
            throw new InputException(
                $"The network does not fit in memory: rank {ranks.Rank} needs about {ByteSize.Of(own)}{together}, "
                    + $"but the limit is {ByteSize.Of(limit)}. Use more machines; 'spikenet plan' predicts each rank's "
                    + "share. If that limit is wrong, give one (--memory-limit)."
            );
        }
    }

    private static double SynapsesOf(SparseConnection connection, Func<SparseConnection, long?>? known)
    {
        NeuronGroup target = connection.Target;
        if (connection.Store.IsBuilt && target.Own.Count > 0)
        {
            return (double)connection.Store.Matrix.SynapseCount * target.Size / target.Own.Count;
        }

        double expected = 0;
        void Predict() => expected = known?.Invoke(connection) ?? connection.Store.ExpectedSynapses;
        connection.Blame(Predict);
        return expected;
    }

    /// <summary>Beside its variables, a neuron has an id and room in the lists of spikes.</summary>
    private static int BytesPerNeuron(SpikingGroup group) =>
        sizeof(float)
        * (3 + (group is NeuronGroup { State: var state } ? state.Names.Count + state.Expressions.DerivedColumns : 0));

    /// <summary>The first rank of each process bears these.</summary>
    private long BytesOfProcess(int rank)
    {
        if (rank % network.Ranks.Threads != 0)
        {
            return 0;
        }

        return ProcessBytes + equationBytes + (network.Ranks.IsOneProcess ? 0 : MpiBytes);
    }

    private RankPlan Plan(int rank, Func<SpikingGroup, int> countOf)
    {
        double bytes = network.Groups.Sum(group => (double)countOf(group) * BytesPerNeuron(group));
        double total = 0;
        double largestFile = 0;
        double joinable = 0;
        foreach ((SparseConnection connection, double all) in network.Connections.Zip(Synapses))
        {
            int targets = countOf(connection.Target);
            double count = all * targets / connection.Target.Size;
            RuleLayout? rule = connection.Plasticity?.Layout;
            double perTarget = (rule?.PostTraces.Count ?? 0) + (connection.Postsynaptic?.State.PerNeuron ?? 0);
            double perSource = rule?.PreTraces.Count ?? 0;
            double vectors = sizeof(float) * ((perTarget * targets) + (perSource * connection.Source.Size));
            bytes += MatrixMemory.Bytes(connection, targets, count, device) + vectors;
            total += count;
            joinable += device is CpuDevice && connection is { Delays.AreDrawn: true, Plasticity: null } ? count : 0;
            if (connection.Store.Connectivity is FileConnectivity && synapsesOf is null)
            {
                largestFile = Math.Max(largestFile, count * BytesPerListedSynapse);
            }
        }

        long neurons = network.Groups.Sum(group => (long)countOf(group));
        double passing = Math.Max(largestFile, JoinedRows.BytesHeldTwice(joinable));
        long peak = (long)Math.Min(BytesOfProcess(rank) + bytes + passing, long.MaxValue / 2);
        return new(rank, neurons, (long)Math.Round(total), peak);
    }

    private readonly record struct Need(int Node, long Bytes);
}
