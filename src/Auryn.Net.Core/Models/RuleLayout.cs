namespace Auryn.Net;

/// <summary>
/// A trace as a rule asks for it. In each step it adds 1 per spike, and is then multiplied by its decay.
/// </summary>
/// <param name="Decay">That factor, rounded.</param>
/// <param name="Rate">Its negative logarithm before rounding, such as <c>dt/tau</c>.</param>
/// <param name="Initial">The first value.</param>
internal readonly record struct TraceShape(float Decay, double Rate, float Initial);

/// <summary>Where a learning rule declares its traces and synaptic states, at most 8 of each kind.</summary>
public sealed class RuleLayout : ModelLayout
{
    internal const int Most = 8;

    internal RuleLayout(double dt)
        : base(dt) { }

    /// <summary>The floor that patterns respect.</summary>
    public float MinWeight { get; set; }

    internal List<TraceShape> PreTraces { get; } = [];

    internal List<TraceShape> PostTraces { get; } = [];

    /// <summary>For each state, the weight included, whether it starts as a copy of the weight.</summary>
    internal List<bool> States { get; } = [false];

    /// <summary>
    /// Declares <c>Pre(index)</c>: per source, it adds 1 for each arriving spike and then decays. Indices count from 0.
    /// </summary>
    public void PreTrace(
        int index,
        float tau,
        float initial = 0,
        [CallerArgumentExpression(nameof(tau))] string name = ""
    ) => Declare(PreTraces, index, new(Decay(tau, name), Dt / tau, (float)Check.Finite(initial)), "Presynaptic traces");

    /// <summary>
    /// Declares <c>Post(index)</c>: per target, it adds 1 for each spike and then decays. Indices count from 0.
    /// </summary>
    public void PostTrace(
        int index,
        float tau,
        float initial = 0,
        [CallerArgumentExpression(nameof(tau))] string name = ""
    ) =>
        Declare(
            PostTraces,
            index,
            new(Decay(tau, name), Dt / tau, (float)Check.Finite(initial)),
            "Postsynaptic traces"
        );

    /// <summary>
    /// Declares a further state of each synapse, from index 1, which needs a <see cref="ComplexMatrix"/>.
    /// </summary>
    /// <param name="index">The state's index.</param>
    /// <param name="startsAtWeight">Whether the first run sets it to the weight wherever it is still 0.</param>
    public void State(int index, bool startsAtWeight = false) => Declare(States, index, startsAtWeight, "States");

    /// <summary>Sets <see cref="MinWeight"/>, and checks the two bounds.</summary>
    internal void Bounds(float min, float max)
    {
        Check.That(min <= max, FormattableString.Invariant($"w_min ({min}) is above w_max ({max})."));
        MinWeight = min;
    }

    private static void Declare<TItem>(List<TItem> declared, int index, TItem item, string what)
    {
        RequireNext(index, declared.Count, what);
        Check.That(index < Most, $"{what} are limited to {Most} per rule.");
        declared.Add(item);
    }
}
