namespace Auryn.Net;

/// <summary>Where a rule finds its states and traces in the current step.</summary>
internal unsafe struct RuleInputs
{
    public fixed long States[RuleLayout.Most];
    public TraceInputs Pre;
    public TraceInputs Post;

    public struct TraceInputs
    {
        public fixed long Values[RuleLayout.Most];
        public fixed float Scales[RuleLayout.Most];

        /// <summary>The traces of the neuron whose row or column is being updated.</summary>
        public fixed float OfSpike[RuleLayout.Most];

        [MethodImpl(AggressiveInlining)]
        public void Read(Trace[] traces, long step)
        {
            for (int trace = 0; trace < traces.Length; trace++)
            {
                Values[trace] = (long)traces[trace].Values.Pointer;
                Scales[trace] = traces[trace].Scale(step);
            }
        }

        [MethodImpl(AggressiveInlining)]
        public void Select(int neuron, int traces)
        {
            for (int trace = 0; trace < traces; trace++)
            {
                OfSpike[trace] = ((float*)Values[trace])[neuron] * Scales[trace];
            }
        }
    }
}

/// <summary>The traces that a vector of synapses sees.</summary>
internal interface ITraceSource<T>
{
    T Pre(int trace);

    T Post(int trace);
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
    public T Post(int trace)
    {
        float* values = (float*)inputs->Post.Values[trace];
        T stored =
            typeof(TIndex) == typeof(FirstColumn)
                ? T.Load(values + ((FirstColumn*)columns)->Index)
                : T.Gather(values, columns);
        return stored * inputs->Post.Scales[trace];
    }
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
}
