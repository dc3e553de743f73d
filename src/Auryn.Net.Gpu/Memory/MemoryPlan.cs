using System.Numerics;
using System.Runtime.CompilerServices;

namespace Auryn.Net.Gpu;

/// <summary>Predicts what <see cref="GpuEngine"/> will allocate on a device, without opening one.</summary>
internal sealed class MemoryPlan(PlannedShare share)
{
    /// <summary>In Hz. Only the small buffer of arriving spikes depends on it.</summary>
    private const double AssumedRate = 10;

    /// <summary>What the heap adds to an array, on average.</summary>
    private const int Padding = HostArray.Slack + (Heap.Alignment / 2);

    private readonly int steps = Math.Min(share.Window, Window.MostSteps);

    private Network Network => share.Network;

    public long Bytes()
    {
        NeuronGroup[] groups = [.. Network.Groups.OfType<NeuronGroup>()];
        double neurons = groups.Sum(group => (double)share.NeuronsOf(group));
        double results = sizeof(int) * neurons * steps;
        double tiles = groups.Sum(group => (double)Tile.CountFor(share.NeuronsOf(group)));
        double tables = Staged(PowerOfTwo(tiles * Unsafe.SizeOf<TileEntry>()));
        double connections = Network.Connections.Zip(share.Synapses, OfConnection).Sum();
        double all = groups.Sum(OfGroup) + connections + tables + Staged(results) + Staged(OfArrivals());
        return (long)Math.Min(all, long.MaxValue / 2);
    }

    private static double Staged(double bytes) => Math.Max(bytes, StagedBuffer.FewestBytes);

    private static double PowerOfTwo(double bytes) => BitOperations.RoundUpToPowerOf2((ulong)bytes);

    private static double Columns(int count, int neurons) =>
        count == 0 ? 0 : (sizeof(float) * (double)count * StateTable.StrideFor(neurons)) + Padding;

    private static int ColumnsOf(StateTable? table) =>
        table is null ? 0 : table.PerNeuron + table.Expressions.DerivedColumns;

    private static int ColumnsOf(Stimulus stimulus) =>
        Math.Max(ColumnsOf(stimulus.Amounts), stimulus.HasChoice ? 1 : 0);

    private static double RowsOf(SparseConnection connection) =>
        (double)connection.Source.Size * connection.Delays.EstimateDistinct();

    /// <summary>The values that are kept for each source and step of a window.</summary>
    private static int SnapshotsOf(Plasticity? rule)
    {
        int count = 0;
        foreach ((int index, TraceShape trace) in (rule?.Layout.PreTraces ?? []).Index())
        {
            count += trace.Kind == TraceKind.SpikeCount || rule!.ReadsPre(index, TraceTables.AtSynapses) ? 1 : 0;
            count += rule!.ReadsPre(index, RuleEvent.OnInterval) ? 1 : 0;
        }

        return count;
    }

    private double OfGroup(NeuronGroup group)
    {
        int neurons = share.NeuronsOf(group);
        double ids = Columns(1, neurons);
        double stimuli = group.Stimuli.Sum(stimulus => Columns(ColumnsOf(stimulus), neurons));
        double arrays = Columns(ColumnsOf(group.State), neurons) + ids + stimuli;
        return Network.Location == MemoryLocation.ZeroCopy ? 0 : arrays;
    }

    private double OfConnection(SparseConnection connection, double synapses)
    {
        int targets = share.NeuronsOf(connection.Target);
        RuleLayout? rule = connection.Plasticity?.Layout;
        double preTraces = sizeof(float) * RowsOf(connection) * (rule?.PreTraces.Count ?? 0);
        double traces = preTraces + (Columns(1, targets) * (rule?.PostTraces.Count ?? 0));
        double snapshots = sizeof(float) * RowsOf(connection) * steps * SnapshotsOf(connection.Plasticity);

        const int MatrixArrays = 3;
        double matrix = MatrixMemory.OnDevice(connection, targets, synapses) + (MatrixArrays * Padding);
        double own = matrix + Columns(ColumnsOf(connection.Postsynaptic?.State), targets);

        MatrixType type = MatrixMemory.TypeOf(connection, targets, synapses);
        bool isBinned = !type.IsDense() && !type.IsBitmask();
        double bins = isBinned ? BinLayout.For(connection.Source.Size, targets, synapses).Length(steps) : 0;
        return (connection.Location == MemoryLocation.ZeroCopy ? 0 : own)
            + (Network.Location == MemoryLocation.ZeroCopy ? 0 : traces)
            + snapshots
            + (bins * sizeof(long));
    }

    /// <summary>Connections with one delay share the spikes of their source.</summary>
    private double OfArrivals()
    {
        IEnumerable<SparseConnection> feeds = Network.Connections.DistinctBy(connection =>
            connection.Delays.AreDrawn ? connection : (object)(connection.Source, connection.DelaySteps)
        );
        double spikes = feeds.Sum(RowsOf) * AssumedRate * Network.Dt * steps;
        int gains = Network.Connections.Count(connection => connection.Plasticity?.Has(RuleEvent.Gain) ?? false);
        return (1 + gains) * PowerOfTwo(sizeof(int) * spikes);
    }
}
