namespace Auryn.Net;

/// <summary>
/// Triplet STDP whose depression grows with the square of the recent rate (Zenke, Hennequin and Gerstner 2013).
/// </summary>
public struct Triplet() : ILearningRule
{
    private const int Fast = 0;
    private const int Slow = 1;
    private const int Homeostatic = 2;
    private float depression;
    private float potentiation;
    private float floorOfRise;
    private float capOfFall;

    /// <summary>The learning rate, as a multiple of 6.5e-3. Required.</summary>
    [Parameter]
    public float Eta { get; init; } = float.NaN;

    /// <summary>The target rate. Required.</summary>
    [Parameter("Hz")]
    public float Kappa { get; init; } = float.NaN;

    /// <summary>The time over which the rate is averaged. Required.</summary>
    [Parameter("s")]
    public float TauHom { get; init; } = float.NaN;

    /// <summary>The rate at which that average starts.</summary>
    [Parameter("Hz")]
    public float InitialRate { get; init; }

    /// <summary>The decay time of the presynaptic trace.</summary>
    [Parameter("s")]
    public float TauPlus { get; init; } = 16.8e-3f;

    /// <summary>The decay time of the fast postsynaptic trace.</summary>
    [Parameter("s")]
    public float TauMinus { get; init; } = 33.7e-3f;

    /// <summary>The decay time of the slow postsynaptic trace.</summary>
    [Parameter("s")]
    public float TauLong { get; init; } = 114e-3f;

    /// <summary>The lowest weight.</summary>
    [Parameter]
    public float WMin { get; init; }

    /// <summary>The highest weight. Required.</summary>
    [Parameter]
    public float WMax { get; init; } = float.NaN;

    /// <inheritdoc/>
    public void Prepare(RuleLayout layout)
    {
        layout.PreTrace(0, TauPlus);
        layout.PostTrace(Fast, TauMinus);
        layout.PostTrace(Slow, TauLong);
        layout.PostTrace(Homeostatic, TauHom, (float)Check.NotNegative(InitialRate) * TauHom);
        layout.Bounds(WMin, WMax);
        potentiation = (float)(6.5e-3 * Eta);
        depression = (float)(
            (double)potentiation * TauPlus * TauLong / (TauMinus * Check.Positive(Kappa) * TauHom * TauHom)
        );

        // Only a negative rate swaps the rise and the fall.
        floorOfRise = Eta < 0 ? WMin : float.MinValue;
        capOfFall = Eta < 0 ? WMax : float.MaxValue;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly T Arrival<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T recent = synapse.Post(Homeostatic);
        T loss = synapse.Post(Fast) * depression * recent * recent;
        T weight = LaneMath.Clamp(synapse.Weight - loss, WMin, capOfFall);
        synapse.Weight = weight;
        return weight;
    }

    /// <inheritdoc/>
    [MethodImpl(AggressiveInlining)]
    public readonly void PostSpike<T, TSynapse>(TSynapse synapse)
        where T : struct, ILane<T>
        where TSynapse : struct, ISynapse<T>
    {
        T gain = synapse.Pre(0) * potentiation * synapse.Post(Slow);
        synapse.Weight = LaneMath.Clamp(synapse.Weight + gain, floorOfRise, WMax);
    }
}
