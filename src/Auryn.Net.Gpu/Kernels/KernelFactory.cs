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
        object code = Parameters.CodeOf(group.Model!);
        ModelEntry entry = EntryOf(group, code, group.State, group);
        entry.NoiseKey = group.NoiseKey;
        return ModelStage(typeof(NeuronKernel<>), group, code, tables.Add(entry).First);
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

    public int[] Stimulus(Stimulus stimulus)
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
            Amounts = stimulus.Amounts is null ? 0 : tables.Add(AmountsOf(stimulus)).First,
        };
        int index = tables.Add(entry).First;
        int add = Stage(typeof(StimulusKernel), stimulus, null, index);
        object code = Parameters.CodeOf(stimulus.Model!);
        return stimulus.Amounts is null
            ? [add]
            : [ModelStage(typeof(EquationStimulusKernel<>), stimulus, code, index), add];
    }

    public int Trace(NeuronGroup group, Trace trace) => Stage(typeof(TraceKernel), group, null, traces.List(trace));

    public ConnectionStages Connection(SparseConnection connection)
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

        var stages = new ConnectionStages();
        Type? atSynapses = connection.Plasticity?.RuleAtSynapses?.GetType();
        Type transmission = atSynapses is null ? typeof(Static) : typeof(Plastic<>).MakeGenericType(atSynapses);
        stages.Arrivals.AddRange(Copies(connection, RuleEvent.Arrival, RuleEvent.Transmit));
        stages.Arrivals.Add(Stage(delivery.MakeGenericType(transmission), connection, atSynapses, index));
        if (connection.IsLearning || connection.Plasticity?.Rule is IExtendedRule)
        {
            AddSources(connection, index, entry.Feed, matrix.RowCount);
            AddLearning(stages, connection, index);
        }

        return stages;
    }

    private static Type EventOf(Plasticity plasticity, RuleEvent moment, Type generic) =>
        plasticity.Has(moment) ? generic.MakeGenericType(plasticity.Rule.GetType()) : typeof(NoEvent);

    private static long AddressOfVariable(StateTable table, int variable) =>
        AddressOf(table.Values) + (table.StartOf(variable) * sizeof(float));

    private IEnumerable<int> Copies(SparseConnection connection, params RuleEvent[] readers)
    {
        StateTable state = connection.Target.State;
        foreach (Trace copy in connection.Plasticity?.CopiesFor(readers) ?? [])
        {
            long variable = AddressOfVariable(state, state.IndexOf(copy.Key.Shape.CopyOf!));
            var entry = new CopyEntry { From = variable, To = AddressOf(copy.Values) };
            yield return Stage(typeof(TargetCopyKernel), connection, null, tables.Add(entry).First);
        }
    }

    private void AddSources(SparseConnection connection, int index, int feed, int rows)
    {
        Plasticity plasticity = connection.Plasticity!;
        Type gain = EventOf(plasticity, RuleEvent.Gain, typeof(GainEvent<>));
        Type after = EventOf(plasticity, RuleEvent.AfterArrival, typeof(AfterArrivalEvent<>));
        if (gain != typeof(NoEvent) || after != typeof(NoEvent) || plasticity.Pre.Any(trace => !trace.CountsSpikes))
        {
            traces.Add(
                new(typeof(RuleSources<,>).MakeGenericType(gain, after), connection, plasticity.Rule.GetType()),
                new SourceEntry
                {
                    Entry = index,
                    Count = rows,
                    Feed = feed,
                }
            );
        }
    }

    private void AddLearning(ConnectionStages stages, SparseConnection connection, int index)
    {
        Plasticity plasticity = connection.Plasticity!;
        stages.Learning.AddRange(
            Copies(connection, RuleEvent.PostSpike, RuleEvent.AfterPostSpike, RuleEvent.Step, RuleEvent.OnInterval)
        );
        if (plasticity.UpdatesColumns)
        {
            stages.Learning.Add(ModelStage(typeof(LearningKernel<>), connection, plasticity.Rule, index));
        }

        Type[] atTargets =
        [
            EventOf(plasticity, RuleEvent.AfterPostSpike, typeof(AfterPostSpikeEvent<>)),
            EventOf(plasticity, RuleEvent.Step, typeof(StepEvent<>)),
        ];
        foreach (Type method in atTargets.Where(method => method != typeof(NoEvent)))
        {
            Type kernel = typeof(TargetKernel<>).MakeGenericType(method);
            stages.Learning.Add(Stage(kernel, connection, plasticity.Rule.GetType(), index));
        }

        if (connection.IsLearning && plasticity.Has(RuleEvent.OnInterval))
        {
            stages.Intervals.Add(ModelStage(typeof(IntervalKernel<>), connection, plasticity.Rule, index));
        }
    }

    private RuleEntry InputsOf(SparseConnection connection)
    {
        Plasticity plasticity = connection.Plasticity!;
        RuleSignals signals = plasticity.Signals;
        void Fill(long step, Span<float> values) =>
            signals.Table.Read(signals.PositionOf(RuleEvent.Arrival, step), values.Length).CopyTo(values);

        return new()
        {
            NoiseKey = plasticity.NoiseKey,
            TargetIds = AddressOf(connection.Target.Ids),
            Interval = plasticity.Interval,
            Signals = signals.Count > 0 ? arrivals.AddSeries(signals.Count * RuleSignals.Phases, Fill) : default,
            SourceCount = connection.Source.Size,
            IntervalStates = (int)(plasticity.Uses.GetValueOrDefault(RuleEvent.OnInterval)?.WrittenStates ?? 0),
        };
    }

    private ModelEntry EntryOf(NetworkPart part, object model, StateTable state, NeuronGroup group) =>
        new()
        {
            Values = AddressOf(state.Values),
            Ids = AddressOf(group.Ids),
            Stride = state.Stride,
            PerNeuron = state.PerNeuron,
            Model = tables.AddModel(part, model),
            FirstFault = results.Add(state),
            Timed = state.Expressions.Compiled?.Slots is { Timetable: not null } slots ? SeriesOf(slots) : default,
        };

    private SeriesEntry SeriesOf(SlotTable slots) =>
        arrivals.AddSeries(slots.Fixed.Length, (step, values) => slots.RowOf(step).CopyTo(values));

    /// <summary>Amounts do not outlast their step, so none of their variables is swept.</summary>
    private ModelEntry AmountsOf(Stimulus stimulus)
    {
        ModelEntry entry = EntryOf(stimulus, Parameters.CodeOf(stimulus.Model!), stimulus.Amounts!, stimulus.Target);
        return entry with { NoiseKey = stimulus.Key, PerNeuron = 0 };
    }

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
        if (connection.Plasticity is { } plasticity && (connection.IsLearning || plasticity.Rule is IExtendedRule))
        {
            // The rule that only transmits holds nothing but the rule, so these bytes serve for both.
            entry.Rule = tables.AddModel(connection, plasticity.Rule);
            entry.States = tables.Add<long>([.. matrix.States.Select(state => AddressOf(state.Values))]).First;
            entry.PreTraces = traces.List(plasticity.Pre);
            entry.PreCount = plasticity.Pre.Length;
            entry.PostTraces = traces.List(plasticity.Post);
            entry.RuleInputs = tables.Add(InputsOf(connection)).First;
            entry.Gains = plasticity.Has(RuleEvent.Gain) ? arrivals.AddGains() : 0;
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

/// <summary>What one connection does in each of three parts of a step, as on the CPU.</summary>
internal sealed class ConnectionStages
{
    public List<int> Arrivals { get; } = [];

    public List<int> Learning { get; } = [];

    public List<int> Intervals { get; } = [];
}
