namespace Auryn.Net;

/// <summary>What one rank is expected to hold.</summary>
/// <param name="Rank">The rank.</param>
/// <param name="Neurons">Its neurons, of all groups.</param>
/// <param name="Synapses">The synapses onto them.</param>
/// <param name="MemoryBytes">The peak memory of its process, without what a GPU and its driver take.</param>
public sealed record RankPlan(int Rank, long Neurons, long Synapses, long MemoryBytes);

/// <summary>
/// Predicts each rank's share from the declarations alone, taking all targets of a connection as alike.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="device">What will run it.</param>
/// <param name="synapsesOf">The number of a connection's synapses on all ranks, where it is known.</param>
internal sealed class Planner(Network network, Device device, Func<SparseConnection, long>? synapsesOf = null)
{
    /// <summary>The runtime, the compiled code and the buffers of an empty network, as measured on Linux x64.</summary>
    private const long ProcessBytes = 44L << 20;

    /// <summary>What MPICH and Open MPI add to that, on one machine.</summary>
    private const long MpiBytes = 12L << 20;

    private const int BytesPerListedSynapse = 12;

    private readonly double[] synapses =
    [
        .. network.Connections.Select(connection =>
        {
            double expected = 0;
            connection.Blame(() =>
                expected =
                    connection.Store.IsBuilt && connection.Target.Own.Count > 0
                        ? (double)connection.Store.Matrix.SynapseCount
                            * connection.Target.Size
                            / connection.Target.Own.Count
                        : synapsesOf?.Invoke(connection)
                            ?? connection.Store.Connectivity.ExpectedSynapses(connection.Store.Builder.Wiring)
            );
            return expected;
        }),
    ];

    public RankPlan[] AllRanks()
    {
        Dictionary<SpikingGroup, int[]> counts = network.Groups.ToDictionary(
            group => group,
            group => group.Placement.Count(group.Size, network.Ranks.Size, group.Turn)
        );
        return [.. Enumerable.Range(0, network.Ranks.Size).Select(rank => Plan(rank, group => counts[group][rank]))];
    }

    /// <summary>Collective: refuses a network that this rank, or its machine, cannot hold.</summary>
    public void RequireMemory(long? limitPerRank)
    {
        Communicator ranks = network.Ranks;
        long own = Plan(ranks.Rank, group => group.Own.Count).MemoryBytes,
            limit = limitPerRank ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        (int Node, long Bytes)[][] all = ranks.Gather(Collective.Build, [(ranks.FirstRankOnNode, own)]);
        int neighbours = limitPerRank is null ? ranks.RanksOnNode : 1;
        double needed =
            neighbours == 1 ? own : all.Sum(rank => rank[0].Node == ranks.FirstRankOnNode ? (double)rank[0].Bytes : 0);
        if (needed > limit)
        {
            throw new InputException(
                $"The network does not fit in memory: rank {network.Ranks.Rank} needs about {ByteSize.Of(own)}"
                    + (neighbours > 1 ? $" and the {neighbours} ranks on its machine {ByteSize.Of(needed)}" : "")
                    + $", but the limit is {ByteSize.Of(limit)}. Use more machines; 'spikenet plan' predicts each rank's share. If that limit is wrong, give one (--memory-limit)."
            );
        }
    }

    private double MatrixBytes(SparseConnection connection, int targets, double count)
    {
        MatrixBuilder builder = connection.Store.Builder;
        Connectivity connectivity = connection.Store.Connectivity;
        MatrixType type = builder.Choose(targets, count, !connectivity.MayRepeatPairs);
        double rows = connection.Source.Size,
            bits = rows * ((BitRows.WordsFor(targets) * sizeof(uint)) + sizeof(int));
        bool sharesWeight =
            type.IsGlobal() || (type == MatrixType.SimpleMatrix && builder.States == 0 && !connectivity.HasWeights);
        double states = sharesWeight ? 0 : sizeof(float) * Math.Max(1, builder.States),
            perSynapse = SparseMatrix.IndexBytes(targets) + states;

        // The longest of many binomial rows.
        double mean = count / rows,
            longest = Math.Ceiling(
                mean + Math.Sqrt(2 * mean * Math.Max(0, 1 - (mean / Math.Max(targets, 1))) * Math.Log(rows))
            );

        // A post spike finds its synapses through an index of the columns, unless it is logged until their rows are
        // next needed.
        double learning =
            !connection.IsLearning ? 0
            : device is CpuDevice && DeferredLearning.Suits(type, (int)rows, count)
                ? DeferredLearning.Bytes(connection.Plasticity!.Layout, (int)rows, targets)
            : (count * ColumnIndex.EntryBytes((int)rows, (int)Math.Min(longest, int.MaxValue))) + (16.0 * targets);
        double dynamic = (count * (perSynapse + sizeof(int))) + (8 * rows) + (64.0 * targets);

        // Every storage is built from a count per row, which compressed rows keep as their offsets.
        return (rows * sizeof(long))
            + type switch
            {
                _ when type.IsBitmask() => bits,
                _ when type.IsDense() => type.IsGlobal() ? 0 : bits + (rows * DenseMatrix.PitchFor(targets) * states),
                _ when type.IsRagged() => (rows * (sizeof(int) + (longest * perSynapse))) + learning,
                MatrixType.Dynamic => dynamic,
                MatrixType.Sparse => dynamic + (count * perSynapse) + learning,
                _ => (count * perSynapse) + learning,
            };
    }

    private RankPlan Plan(int rank, Func<SpikingGroup, int> countOf)
    {
        // Beside its variables, a neuron has an id and room in the lists of spikes.
        double bytes = network.Groups.Sum(group =>
                (double)countOf(group) * sizeof(float) * (3 + ((group as NeuronGroup)?.State.Names.Count ?? 0))
            ),
            total = 0,
            largestFile = 0;
        foreach ((SparseConnection connection, double all) in network.Connections.Zip(synapses))
        {
            int targets = countOf(connection.Target);
            double count = all * targets / connection.Target.Size;
            RuleLayout? rule = connection.Plasticity?.Layout;
            double perTarget = (rule?.PostTraces.Count ?? 0) + (connection.Postsynaptic?.State.PerNeuron ?? 0),
                perSource = rule?.PreTraces.Count ?? 0;
            bytes +=
                MatrixBytes(connection, targets, count)
                + (sizeof(float) * ((perTarget * targets) + (perSource * connection.Source.Size)));
            largestFile = Math.Max(
                largestFile,
                connection.Store.Connectivity is FileConnectivity && synapsesOf is null
                    ? count * BytesPerListedSynapse
                    : 0
            );
            total += count;
        }

        long process =
            !network.Ranks.IsOneProcess ? ProcessBytes + MpiBytes
            : rank == 0 ? ProcessBytes
            : 0;
        return new(
            rank,
            network.Groups.Sum(group => (long)countOf(group)),
            (long)Math.Round(total),
            (long)Math.Min(process + bytes + largestFile, long.MaxValue / 2)
        );
    }
}
