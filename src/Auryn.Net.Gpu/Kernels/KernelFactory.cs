using static Auryn.Net.Gpu.DeviceMemory;

namespace Auryn.Net.Gpu;

/// <summary>
/// Instantiates the stage for each part of a network, and writes the entries that it reads. A stage is returned as a
/// packed <see cref="StageEntry"/>.
/// </summary>
internal sealed class KernelFactory(
    TableWriter tables,
    SpikeUpload arrivals,
    ResultDownload results,
    TraceTables traces,
    int steps
)
{
    private readonly List<StageKind> kinds = [];

    public IReadOnlyList<StageKind> Kinds => kinds;

    /// <summary>The length of <see cref="Window.Bins"/>.</summary>
    public long BinLength { get; private set; }

    public int Neurons(NeuronGroup group)
    {
        ModelEntry entry = EntryOf(group, group.Model!, group.State, group);
        entry.NoiseKey = group.NoiseKey;
        return ModelStage(typeof(NeuronKernel<>), group, group.Model!, tables.Add(entry).First);
    }

    public int Postsynaptic(SparseConnection connection)
    {
        PostsynapticStage stage = connection.Postsynaptic!;
        NeuronGroup target = connection.Target;
        ModelEntry entry = EntryOf(connection, stage.Model, stage.State, target);
        entry.NoiseKey = stage.NoiseKey;
        entry.Mem = AddressOfVariable(target.State, target.State.IndexOf("mem"));
        entry.CurrentToVoltage = target.Layout.CurrentToVoltage.GetValueOrDefault();
        return ModelStage(typeof(PostsynapticKernel<>), connection, stage.Model, tables.Add(entry).First);
    }

    public int Stimulus(Stimulus stimulus)
    {
        var entry = new StimulusEntry
        {
            Variable = AddressOfVariable(stimulus.Target.State, stimulus.Variable),
            Ids = AddressOf(stimulus.Target.Ids),
            Gains = AddressOf(stimulus.Gains),
            StartStep = stimulus.StartStep,
            StopStep = stimulus.StopStep,
            NoiseKey = stimulus.Key,
            Law = stimulus.Law,
            Table = tables.Add(stimulus.Table.Read()).First,
        };
        return Stage(typeof(StimulusKernel), stimulus, null, tables.Add(entry).First);
    }

    public int Trace(NeuronGroup group, Trace trace) => Stage(typeof(TraceKernel), group, null, traces.List(trace));

    public int[] Synapses(SparseConnection connection)
    {
        ConnectionMatrix matrix = connection.Rows;
        ConnectionEntry entry = EntryOf(connection);
        int index = tables.Add(entry).First;
        Type delivery = typeof(DenseKernel<>);
        if (matrix is SparseMatrix)
        {
            delivery = typeof(SparseKernel<>);
            arrivals.AddBinned(index, entry, (double)matrix.SynapseCount / matrix.RowCount);
        }

        if (!connection.IsLearning)
        {
            return [Stage(delivery.MakeGenericType(typeof(Static)), connection, null, index)];
        }

        Type rule = connection.Model!.GetType();
        return
        [
            Stage(delivery.MakeGenericType(typeof(Plastic<>).MakeGenericType(rule)), connection, rule, index),
            ModelStage(typeof(LearningKernel<>), connection, connection.Model, index),
        ];
    }

    private static long AddressOfVariable(StateTable table, int variable) =>
        AddressOf(table.Values) + (table.StartOf(variable) * sizeof(float));

    private ModelEntry EntryOf(NetworkPart part, object model, StateTable state, NeuronGroup group) =>
        new()
        {
            Values = AddressOf(state.Values),
            Ids = AddressOf(group.Ids),
            Stride = state.Stride,
            PerNeuron = state.PerNeuron,
            Model = tables.AddModel(part, model),
            FirstFault = results.Add(state),
        };

    private ConnectionEntry EntryOf(SparseConnection connection)
    {
        ConnectionMatrix matrix = connection.Rows;
        var entry = new ConnectionEntry
        {
            Target = AddressOfVariable(connection.Input.Table, connection.Input.Variable),
            Weights = AddressOf(matrix.States.FirstOrDefault()?.Values),
            SharedWeight = matrix.SharedWeight,
            Bins = matrix is SparseMatrix sparse ? BinsOf(sparse) : default,
            Storage = tables.Add(StorageEntry.Of(matrix, withColumns: connection.IsLearning)).First,
            Feed = arrivals.FeedOf(connection.Arrivals.Log, connection.Arrivals.Delay),
        };
        if (connection.Model is Stp shortTerm)
        {
            entry.Gains = arrivals.AddGains();
            traces.Add(
                new SourceEntry
                {
                    Traces = traces.List(connection.Plasticity!.Pre),
                    Feed = entry.Feed,
                    Gains = entry.Gains,
                    Rule = shortTerm,
                }
            );
        }

        if (connection.IsLearning)
        {
            entry.Rule = tables.AddModel(connection, connection.Model!);
            entry.States = tables.Add<long>([.. matrix.States.Select(state => AddressOf(state.Values))]).First;
            entry.PreTraces = traces.List(connection.Plasticity!.Pre);
            entry.PostTraces = traces.List(connection.Plasticity.Post);
        }

        return entry;
    }

    private BinLayout BinsOf(SparseMatrix matrix)
    {
        Check.That(
            matrix.Capacity <= SynapticEvent.Positions,
            "A GPU takes at most 34 billion synapses of one connection. Use more ranks and GPUs."
        );
        BinLayout bins = BinLayout.Of(matrix) with { Start = BinLength };
        BinLength += bins.Length(steps);
        return bins;
    }

    private int ModelStage(Type kernel, NetworkPart part, object model, int entry) =>
        Stage(kernel.MakeGenericType(model.GetType()), part, model.GetType(), entry);

    private int Stage(Type kernel, NetworkPart part, Type? model, int entry)
    {
        if (!kinds.Exists(kind => kind.Type == kernel))
        {
            kinds.Add(new(kernel, part, model));
        }

        Check.That(
            kinds.Count <= StageEntry.MostKinds && entry < StageEntry.MostEntries,
            $"{part}: The network has too many different models or parts for a GPU. Use the CPU engine."
        );
        return StageEntry.Pack(kinds.FindIndex(kind => kind.Type == kernel), entry);
    }
}
