namespace Auryn.Net;

/// <summary>
/// STDP with tagging and consolidation, on three states: weight w, tag T and scaffold z. Each change that
/// <see cref="Stdp"/> makes to w is also added to T. Between spikes <c>dT/dt = -T/tau_tag</c>,
/// <c>dz/dt = T/tau_capture</c> and <c>dw/dt = (z - w)/tau_weight</c>. The scaffold starts at the weight.
/// </summary>
public struct Consolidation() : ISlowLearningRule, IFinelyEvolvingRule
{
    private const int Tag = 1;
    private const int Scaffold = 2;
    private Stdp fast;
    private float tagDecay;
    private float weightDecay;
    private float tagToScaffold;
    private float tagToWeight;
    private float tagLoss;
    private float weightLoss;
    private float finestFraction;

    /// <summary>The learning rate. Required.</summary>
    [Parameter]
    public float Eta { get; init; } = float.NaN;

    /// <summary>The decay time of the presynaptic trace.</summary>
    [Parameter("s")]
    public float TauPre { get; init; } = 20e-3f;

    /// <summary>The decay time of the postsynaptic trace.</summary>
    [Parameter("s")]
    public float TauPost { get; init; } = 20e-3f;

    /// <summary>The time in which the weight returns to the scaffold.</summary>
    [Parameter("s")]
    public float TauWeight { get; init; } = 60;

    /// <summary>The decay time of the tag.</summary>
    [Parameter("s")]
    public float TauTag { get; init; } = 30;

    /// <summary>The time in which the scaffold takes up the tag.</summary>
    [Parameter("s")]
    public float TauCapture { get; init; } = 60;

    /// <summary>The time between two updates of the slow dynamics.</summary>
    [Parameter("s")]
    public float Interval { get; init; } = 0.1f;

    /// <summary>The lowest weight.</summary>
    [Parameter]
    public float WMin { get; init; }

    /// <summary>The highest weight. Required.</summary>
    [Parameter]
    public float WMax { get; init; } = float.NaN;

    readonly bool IFinelyEvolvingRule.IsFine => finestFraction < ModelLayout.FineFraction;

    /// <inheritdoc/>
    public void Prepare(RuleLayout layout)
    {
        fast = new()
        {
            Eta = Eta,
            TauPre = TauPre,
            TauPost = TauPost,
            WMin = WMin,
            WMax = WMax,
        };
        fast.Prepare(layout);
        layout.State(Tag);
        layout.State(Scaffold, startsAtWeight: true);

        // The equations are linear, so one interval is solved exactly.
        double h = layout.Steps(Interval) * layout.Dt;
        double captured = Check.Positive(TauTag) / Check.Positive(TauCapture);
        double tag = PortableMath.Exp(-h / TauTag);
        double weight = PortableMath.Exp(-h / Check.Positive(TauWeight));
        double lag =
            TauTag == TauWeight ? h / TauWeight * weight : TauTag * (tag - weight) / ((double)TauTag - TauWeight);
        tagDecay = (float)tag;
        weightDecay = (float)weight;
        tagToScaffold = (float)(captured * (1 - tag));
        tagToWeight = (float)(captured * (1 - weight - lag));
        tagLoss = (float)(1 - tag);
        weightLoss = (float)(1 - weight);
        finestFraction = (float)(h / Math.Max(TauCapture, Math.Max(TauTag, TauWeight)));
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T before = fast.Arrival<T, TSynapse>(synapse);
        synapse[Tag] += synapse.Weight - before;
        return before;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T before = synapse.Weight;
        fast.PostSpike<T, TSynapse>(synapse);
        synapse[Tag] += synapse.Weight - before;
    }

    /// <inheritdoc/>
    public readonly void Evolve(IReadOnlyList<StateVector> states)
    {
        StateVector weight = states[0];
        StateVector tag = states[Tag];
        StateVector scaffold = states[Scaffold];
        weight.Scale(weightDecay);
        weight.Saxpy(1 - weightDecay, scaffold);
        weight.Saxpy(tagToWeight, tag);
        weight.Clip(WMin, WMax);
        scaffold.Saxpy(tagToScaffold, tag);
        tag.Scale(tagDecay);
    }

    [MethodImpl(AggressiveOptimization)]
    readonly void IFinelyEvolvingRule.Evolve(IReadOnlyList<StateVector> states, float uniform)
    {
        const int Chunk = 1 << 28;
        for (long start = 0; start < states[0].Length; start += Chunk)
        {
            int count = (int)Math.Min(Chunk, states[0].Length - start);
            Span<float> weights = states[0].Values.Write(start, count);
            Span<float> tags = states[Tag].Values.Write(start, count);
            Span<float> scaffolds = states[Scaffold].Values.Write(start, count);
            for (int at = 0; at < count; at++)
            {
                float tag = tags[at];
                float change = ((scaffolds[at] - weights[at]) * weightLoss) + (tag * tagToWeight);
                ScalarLane weight = LaneMath.AddFinely<ScalarLane>(weights[at], change, uniform);
                weights[at] = LaneMath.Clamp(weight, WMin, WMax).Value;
                scaffolds[at] = LaneMath.AddFinely<ScalarLane>(scaffolds[at], tag * tagToScaffold, uniform).Value;
                tags[at] = LaneMath.AddFinely<ScalarLane>(tag, -tag * tagLoss, uniform).Value;
            }
        }
    }
}
