namespace Auryn.Net.Gpu;

/// <summary>
/// Describes a network whose arrays are on the device to the kernels: its tiles, and each group's stages in the order
/// of a step.
/// </summary>
internal sealed class NetworkTables
{
    private readonly TableWriter tables = new();
    private readonly ResultDownload results;

    public NetworkTables(Network network, int steps, SpikeUpload arrivals, ResultDownload results)
    {
        this.results = results;
        arrivals.Reset(steps);
        results.Reset(steps);
        int listEntry = tables.Add(0).First;
        Sources = new(tables, arrivals, steps);
        Kernels = new(tables, arrivals, results, Sources, steps);
        Tiles = tables.Add<TileEntry>([.. network.Groups.OfType<NeuronGroup>().SelectMany(TilesOf)]);
        SourceEntries = Sources.Write();
        tables.Replace(listEntry, results.ListStart);
    }

    public ReadOnlySpan<byte> Bytes => tables.Bytes;

    public KernelFactory Kernels { get; }

    public TraceTables Sources { get; }

    public Extent Tiles { get; }

    public Extent SourceEntries { get; }

    private static int NeuronOf(Probe probe, NeuronGroup group)
    {
        IEnumerable<ConnectionMatrix> matrices = group.Inputs.Select(input => input.Store.Matrix);
        return matrices.FirstOrDefault(matrix => matrix.Arrays.Contains(probe.Array)) switch
        {
            SparseMatrix sparse => sparse.ColumnAt(probe.Position),
            DenseMatrix dense => (int)(probe.Position % dense.Pitch),
            _ => (int)(probe.Position % group.State.Stride),
        };
    }

    private IEnumerable<TileEntry> TilesOf(NeuronGroup group)
    {
        group.Traces.ForEach(trace => Sources.Add(group, trace));
        ConnectionStages[] inputs = [.. group.Inputs.Select(Kernels.Connection)];
        Extent stages = tables.Add<int>([
            .. group.Inputs.Where(input => input.Postsynaptic is not null).Select(Kernels.Postsynaptic),
            Kernels.Neurons(group),
            .. inputs.SelectMany(input => input.Arrivals),
            .. inputs.SelectMany(input => input.Learning),
            .. group.Traces.Where(trace => !trace.IsPresynaptic).Select(trace => Kernels.Trace(group, trace)),
            .. inputs.SelectMany(input => input.Intervals),
            .. group.Stimuli.SelectMany(Kernels.Stimulus),
        ]);
        IEnumerable<ProbeEntry> probes = group.Probes.Select(probe => EntryOf(probe, group));
        ILookup<int, ProbeEntry> probesByTile = probes.ToLookup(probe => probe.Neuron / Tile.Size);
        int firstSpike = results.Add(group);
        for (int tile = 0; tile < Tile.CountFor(group.Own.Count); tile++)
        {
            yield return new()
            {
                Neurons = new(tile * Tile.Size, Math.Min((tile + 1) * Tile.Size, group.Own.Count)),
                Stages = stages,
                Probes = tables.Add<ProbeEntry>([.. probesByTile[tile]]),
                FirstSpike = firstSpike,
                SpikesPerStep = group.Own.Count,
            };
        }
    }

    private ProbeEntry EntryOf(Probe probe, NeuronGroup group) =>
        new()
        {
            Address = DeviceMemory.AddressOf(probe.Array) + (probe.Position * sizeof(float)),
            Neuron = NeuronOf(probe, group),
            Samples = results.Add(probe),
        };
}
