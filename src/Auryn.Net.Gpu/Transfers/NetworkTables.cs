using static Auryn.Net.Gpu.DeviceMemory;

namespace Auryn.Net.Gpu;

/// <summary>
/// Describes a network whose arrays are on the device to the kernels: its tiles, and each group's stages in the order
/// of a step.
/// </summary>
internal sealed class NetworkTables
{
    private readonly TableWriter tables = new();
    private readonly List<StageKind> kinds = [];
    private readonly List<SourceEntry> sources = [];
    private readonly Dictionary<Trace, TraceEntry> traces = [];
    private readonly SpikeUpload arrivals;
    private readonly ResultDownload results;

    public NetworkTables(Network network, int longestWindow, SpikeUpload arrivals, ResultDownload results)
    {
        (this.arrivals, this.results) = (arrivals, results);
        arrivals.Reset(longestWindow);
        results.Reset(longestWindow);
        NeuronGroup[] groups = [.. network.Groups.OfType<NeuronGroup>()];
        foreach (Trace trace in groups.SelectMany(group => group.Traces))
        {
            AddTrace(trace, longestWindow);
        }

        Tiles = tables.Add<TileEntry>([.. groups.SelectMany(TilesOf)]);
        Sources = tables.Add<SourceEntry>([.. sources]);
    }

    public ReadOnlySpan<byte> Bytes => tables.Bytes;

    public IReadOnlyList<StageKind> Kinds => kinds;

    public Extent Tiles { get; }

    public Extent Sources { get; }

    /// <summary>The size of the largest group with a presynaptic trace.</summary>
    public int MostSources { get; private set; }

    public long SnapshotLength { get; private set; }

    private static long AddressOfVariable(StateTable table, int variable) =>
        AddressOf(table.Values) + (table.StartOf(variable) * sizeof(float));

    private static int NeuronOf(Probe probe, NeuronGroup group) =>
        group
            .Inputs.Select(input => input.Store.Matrix)
            .FirstOrDefault(matrix => matrix.Arrays.Contains(probe.Array)) switch
        {
            SparseMatrix sparse => sparse.ColumnAt(probe.Position),
            DenseMatrix dense => (int)(probe.Position % dense.Pitch),
            _ => (int)(probe.Position % group.State.Stride),
        };

    private void AddTrace(Trace trace, int longestWindow)
    {
        traces[trace] = new()
        {
            Values = AddressOf(trace.Values),
            Snapshots = SnapshotLength,
            Count = trace.Count,
            Period = trace.Period,
            Scales = tables.Add<float>(trace.Scales).First,
            Jumps = tables.Add<float>(trace.Jumps).First,
            PeriodDecay = trace.PeriodDecay,
            Correction = trace.Correction,
        };
        MostSources = Math.Max(MostSources, trace.IsPresynaptic ? trace.Count : 0);
        if (trace.IsPresynaptic && trace.CountsSpikes)
        {
            SnapshotLength += (long)longestWindow * trace.Count;
            sources.Add(new() { Traces = List(trace), Feed = arrivals.FeedOf(trace.Key.Group, trace.Key.Delay) });
        }
    }

    private int List(params Trace[] some) => tables.Add<TraceEntry>([.. some.Select(trace => traces[trace])]).First;

    private IEnumerable<TileEntry> TilesOf(NeuronGroup group)
    {
        Extent stages = tables.Add<StageEntry>([
            .. group.Inputs.Where(input => input.Postsynaptic is not null).Select(Postsynaptic),
            Neurons(group),
            .. group.Inputs.SelectMany(Synapses),
            .. group
                .Traces.Where(trace => !trace.IsPresynaptic)
                .Select(trace => Stage(typeof(TraceKernel), group, null, List(trace))),
            .. group.Stimuli.Select(Stimulus),
        ]);
        ILookup<int, ProbeEntry> probes = group
            .Probes.Select(probe => new ProbeEntry
            {
                Address = AddressOf(probe.Array) + (probe.Position * sizeof(float)),
                Neuron = NeuronOf(probe, group),
                Samples = results.Add(probe),
            })
            .ToLookup(probe => probe.Neuron / Tile.Size);
        int firstRecord = results.Add(group);
        return Enumerable
            .Range(0, ResultDownload.TilesOf(group))
            .Select(tile => new TileEntry
            {
                Neurons = new(tile * Tile.Size, Math.Min((tile + 1) * Tile.Size, group.Own.Count)),
                Stages = stages,
                Probes = tables.Add<ProbeEntry>([.. probes[tile]]),
                Record = firstRecord + (tile * results.RecordLength),
            });
    }

    private StageEntry Stage(Type kernel, NetworkPart part, Type? model, int entry)
    {
        if (!kinds.Exists(kind => kind.Type == kernel))
        {
            kinds.Add(new(kernel, part, model));
        }

        return new() { Kind = kinds.FindIndex(kind => kind.Type == kernel), Entry = entry };
    }

    private StageEntry Neurons(NeuronGroup group) =>
        ModelStage(
            typeof(NeuronKernel<>),
            group,
            group.Model!,
            group.State,
            group,
            new() { NoiseKey = group.NoiseKey }
        );

    private StageEntry Postsynaptic(SparseConnection connection)
    {
        (PostsynapticStage stage, NeuronGroup target) = (connection.Postsynaptic!, connection.Target);
        return ModelStage(
            typeof(PostsynapticKernel<>),
            connection,
            stage.Model,
            stage.State,
            target,
            new()
            {
                NoiseKey = stage.NoiseKey,
                Mem = AddressOfVariable(target.State, target.State.IndexOf("mem")),
                CurrentToVoltage = target.Layout.CurrentToVoltage.GetValueOrDefault(),
            }
        );
    }

    private StageEntry ModelStage(
        Type kernel,
        NetworkPart part,
        object model,
        StateTable state,
        NeuronGroup group,
        ModelEntry entry
    )
    {
        (entry.Values, entry.Ids, entry.Stride, entry.PerNeuron) = (
            AddressOf(state.Values),
            AddressOf(group.Ids),
            state.Stride,
            state.PerNeuron
        );
        (entry.Model, entry.FirstFault) = (tables.AddModel(part, model), results.Add(state));
        return Stage(kernel.MakeGenericType(model.GetType()), part, model.GetType(), tables.Add(entry).First);
    }

    private StageEntry Stimulus(Stimulus stimulus) =>
        Stage(
            typeof(StimulusKernel),
            stimulus,
            null,
            tables
                .Add(
                    new StimulusEntry
                    {
                        Variable = AddressOfVariable(stimulus.Target.State, stimulus.Variable),
                        Ids = AddressOf(stimulus.Target.Ids),
                        Gains = AddressOf(stimulus.Gains),
                        StartStep = stimulus.StartStep,
                        StopStep = stimulus.StopStep,
                        NoiseKey = stimulus.Key,
                        Law = stimulus.Law,
                        Table = tables.Add(stimulus.Table.Read()).First,
                    }
                )
                .First
        );

    private StageEntry[] Synapses(SparseConnection connection)
    {
        ConnectionMatrix matrix = connection.Store.Matrix;
        ConnectionEntry entry = MatrixEntries.Of(matrix, withColumns: connection.IsLearning);
        (entry.Target, entry.Feed) = (
            AddressOfVariable(connection.Input.Table, connection.Input.Variable),
            arrivals.FeedOf(connection.Source, connection.DelaySteps)
        );
        if (connection.Model is Stp shortTerm)
        {
            entry.Gains = arrivals.AddGains();
            sources.Add(
                new()
                {
                    Traces = List(connection.Plasticity!.Pre),
                    Feed = entry.Feed,
                    Gains = entry.Gains,
                    Rule = shortTerm,
                }
            );
        }

        Type delivery = matrix is SparseMatrix ? typeof(SparseKernel<>) : typeof(DenseKernel<>);
        if (!connection.IsLearning)
        {
            return [Stage(delivery.MakeGenericType(typeof(Static)), connection, null, tables.Add(entry).First)];
        }

        (entry.Rule, entry.States) = (
            tables.AddModel(connection, connection.Model!),
            tables.Add<long>([.. matrix.States.Select(state => AddressOf(state.Values))]).First
        );
        (entry.PreTraces, entry.PostTraces) = (List(connection.Plasticity!.Pre), List(connection.Plasticity.Post));
        (Type rule, int index) = (connection.Model!.GetType(), tables.Add(entry).First);
        return
        [
            Stage(delivery.MakeGenericType(typeof(Plastic<>).MakeGenericType(rule)), connection, rule, index),
            Stage(typeof(LearningKernel<>).MakeGenericType(rule), connection, rule, index),
        ];
    }
}
