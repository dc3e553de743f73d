namespace Auryn.Net;

/// <summary>The traces that a vector of synapses sees.</summary>
internal interface ITraceSource<T>
{
    T Pre(int trace);

    T Post(int trace);

    T Signal(int index);

    /// <summary>The targets' global ids, as bits.</summary>
    T TargetIds();
}

/// <summary>A vector of neighbouring synapses of one row, of which only the live ones may change.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct RowSynapses<T, TTraces>(
    RuleInputs* inputs,
    float* weights,
    long position,
    TTraces traces,
    Mask<T> live
) : ISynapse<T>
    where T : struct, ILane<T>, ICpuLane<T>
    where TTraces : struct, ITraceSource<T>
{
    public T Weight
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Load(weights + position);
        [MethodImpl(AggressiveInlining)]
        set => T.Store(weights + position, T.Select(live, value, T.Load(weights + position)));
    }

    public T SourceId
    {
        [MethodImpl(AggressiveInlining)]
        get => (float)inputs->SourceOf(inputs->Pre.Selected);
    }

    public T TargetId
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IntegerToFloat(traces.TargetIds());
    }

    private StepNoise Noise
    {
        [MethodImpl(AggressiveInlining)]
        get => RuleNoise.OfSynapses(inputs->NoiseKey, inputs->SourceOf(inputs->Pre.Selected));
    }

    public T this[int state]
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Load((float*)inputs->States[state] + position);
        [MethodImpl(AggressiveInlining)]
        set => T.Store((float*)inputs->States[state] + position, T.Select(live, value, this[state]));
    }

    [MethodImpl(AggressiveInlining)]
    public T Pre(int trace) => traces.Pre(trace);

    [MethodImpl(AggressiveInlining)]
    public T Post(int trace) => traces.Post(trace);

    [MethodImpl(AggressiveInlining)]
    public T Signal(int index) => traces.Signal(index);

    [MethodImpl(AggressiveInlining)]
    public T Uniform(int draw) => Noise.Uniform(traces.TargetIds(), draw);

    [MethodImpl(AggressiveInlining)]
    public T Normal(int draw) => Noise.Normal(traces.TargetIds(), draw);
}

/// <summary>The traces as they are now, along the row of an arriving spike.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct ArrivalTraces<T, TIndex>(RuleInputs* inputs, TIndex* columns) : ITraceSource<T>
    where T : struct, ILane<T>, ICpuLane<T>
    where TIndex : unmanaged
{
    [MethodImpl(AggressiveInlining)]
    public T Pre(int trace) => inputs->Pre.OfSpike[trace];

    [MethodImpl(AggressiveInlining)]
    public T Post(int trace) => OfTargets((float*)inputs->Post.Values[trace]) * inputs->Post.Scales[trace];

    [MethodImpl(AggressiveInlining)]
    public T Signal(int index) => inputs->Signals[index];

    [MethodImpl(AggressiveInlining)]
    public T TargetIds() => OfTargets((float*)inputs->TargetIds);

    [MethodImpl(AggressiveInlining)]
    private T OfTargets(float* values) =>
        typeof(TIndex) == typeof(FirstColumn)
            ? T.Load(values + ((FirstColumn*)columns)->Index)
            : T.Gather(values, columns);
}

/// <summary>Stands for the column indices of a dense row, which follow each other.</summary>
internal readonly record struct FirstColumn(int Index);

/// <summary>One synapse of the column that is being updated, in every lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct OneSynapse<T>(RuleInputs* inputs, nint source, long position) : ISynapse<T>
    where T : struct, ILane<T>, ICpuLane<T>
{
    public T Weight
    {
        [MethodImpl(AggressiveInlining)]
        get => this[0];
        [MethodImpl(AggressiveInlining)]
        set => this[0] = value;
    }

    public T SourceId
    {
        [MethodImpl(AggressiveInlining)]
        get => (float)inputs->SourceOf(source);
    }

    public T TargetId
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IntegerToFloat(TargetIds);
    }

    private T TargetIds
    {
        [MethodImpl(AggressiveInlining)]
        get => T.FromBits((uint)inputs->TargetIds[inputs->Post.Selected]);
    }

    private StepNoise Noise
    {
        [MethodImpl(AggressiveInlining)]
        get => RuleNoise.OfSynapses(inputs->NoiseKey, inputs->SourceOf(source));
    }

    public T this[int state]
    {
        [MethodImpl(AggressiveInlining)]
        get => ((float*)inputs->States[state])[position];
        [MethodImpl(AggressiveInlining)]
        set => ((float*)inputs->States[state])[position] = T.First(value);
    }

    [MethodImpl(AggressiveInlining)]
    public T Pre(int trace) => (T)((float*)inputs->Pre.Values[trace])[source] * inputs->Pre.Scales[trace];

    [MethodImpl(AggressiveInlining)]
    public T Post(int trace) => inputs->Post.OfSpike[trace];

    [MethodImpl(AggressiveInlining)]
    public T Signal(int index) => inputs->Signals[index];

    [MethodImpl(AggressiveInlining)]
    public T Uniform(int draw) => Noise.Uniform(TargetIds, draw);

    [MethodImpl(AggressiveInlining)]
    public T Normal(int draw) => Noise.Normal(TargetIds, draw);
}
