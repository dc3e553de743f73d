namespace Auryn.Net;

/// <summary>What a rule keeps for a vector of neighbouring sources or targets, from a position on.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct RuleNeurons<T>(RuleInputs* inputs, RuleInputs.TraceInputs* side, nint position, T ids)
    : IRuleNeuron<T>
    where T : struct, ILane<T>, ICpuLane<T>
{
    public T Id
    {
        [MethodImpl(AggressiveInlining)]
        get => T.IntegerToFloat(ids);
    }

    public T this[int variable]
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Load(Place(variable)) * side->Scales[variable];
        [MethodImpl(AggressiveInlining)]
        set => T.Store(Place(variable), value * side->Jumps[variable]);
    }

    [MethodImpl(AggressiveInlining)]
    public static RuleNeurons<T> Source(RuleInputs* inputs, int row) =>
        new(inputs, &inputs->Pre, row, T.FromBits((uint)inputs->SourceOf(row)));

    [MethodImpl(AggressiveInlining)]
    public static RuleNeurons<T> Targets(RuleInputs* inputs, nint column) =>
        new(inputs, &inputs->Post, column, T.Load(inputs->TargetIds + column));

    [MethodImpl(AggressiveInlining)]
    public void Add(int variable, T amount) =>
        T.Store(Place(variable), T.Load(Place(variable)) + (amount * side->Jumps[variable]));

    [MethodImpl(AggressiveInlining)]
    public T Signal(int index) => inputs->Signals[index];

    [MethodImpl(AggressiveInlining)]
    public T Uniform(int draw) => RuleNoise.OfNeurons(inputs->NoiseKey).Uniform(ids, draw);

    [MethodImpl(AggressiveInlining)]
    public T Normal(int draw) => RuleNoise.OfNeurons(inputs->NoiseKey).Normal(ids, draw);

    [MethodImpl(AggressiveInlining)]
    private float* Place(int variable) => (float*)side->Values[variable] + position;
}
