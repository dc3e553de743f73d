namespace Auryn.Net;

/// <summary>
/// Where a learning rule declares what it keeps per source, per target and per synapse, and its signals. Each of these
/// four has indices of its own, which count up without gaps, and at most 16.
/// </summary>
public sealed class RuleLayout : ModelLayout
{
    internal const int Most = 16;
    private const string PreName = "Presynaptic traces";
    private const string PostName = "Postsynaptic traces";

    internal RuleLayout(double dt)
        : base(dt) { }

    /// <summary>The floor that patterns respect.</summary>
    public float MinWeight { get; set; }

    /// <summary>
    /// Says that the rule never changes a synapse, as with short-term plasticity alone. It then acts as with learning
    /// off, and unless it has <see cref="IExtendedRule.Transmit"/>, any storage can carry it.
    /// </summary>
    public bool IsStatic { get; set; }

    /// <summary>The seconds between two calls of <see cref="IExtendedRule.OnInterval"/>.</summary>
    public double Interval { get; set; }

    /// <summary>The names that the connection has signals for.</summary>
    internal IReadOnlyList<string> GivenSignals { get; init; } = [];

    /// <summary>The variables of the connection's targets.</summary>
    internal IReadOnlyList<string> TargetVariables { get; init; } = [];

    internal List<TraceShape> PreTraces { get; } = [];

    internal List<TraceShape> PostTraces { get; } = [];

    /// <summary>The states of a synapse, the weight included.</summary>
    internal List<StateShape> States { get; } = [new("w", null)];

    /// <summary>The names of the states after the weight, or none unless all have one.</summary>
    internal string[] StateNames =>
        States.Exists(state => state.Name is null) ? [] : [.. States.Skip(1).Select(state => state.Name!)];

    internal List<SignalShape> Signals { get; } = [];

    /// <summary>
    /// Declares <c>Pre(index)</c>: per source, it adds 1 for each arriving spike and then decays. Indices count from 0.
    /// </summary>
    public void PreTrace(
        int index,
        float tau,
        float initial = 0,
        [CallerArgumentExpression(nameof(tau))] string name = ""
    ) => Declare(PreTraces, index, new(Decay(tau, name), Dt / tau, (float)Check.Finite(initial)), PreName);

    /// <summary>
    /// Declares <c>Post(index)</c>: per target, it adds 1 for each spike and then decays. Indices count from 0.
    /// </summary>
    public void PostTrace(
        int index,
        float tau,
        float initial = 0,
        [CallerArgumentExpression(nameof(tau))] string name = ""
    ) => Declare(PostTraces, index, new(Decay(tau, name), Dt / tau, (float)Check.Finite(initial)), PostName);

    /// <summary>Declares <c>Pre(index)</c> as a variable that an <see cref="IExtendedRule"/> changes itself.</summary>
    /// <param name="index">The index, which it shares with the presynaptic traces.</param>
    /// <param name="loss">The fraction that it loses in each step, at no cost, such as <c>1 - exp(-dt/tau)</c>.</param>
    /// <param name="initial">The first value.</param>
    public void PreVariable(int index, double loss = 0, float initial = 0) =>
        Declare(PreTraces, index, TraceShape.OfVariable(loss, initial), PreName);

    /// <summary>Declares <c>Post(index)</c> as a variable that an <see cref="IExtendedRule"/> changes itself.</summary>
    /// <param name="index">The index, which it shares with the postsynaptic traces.</param>
    /// <param name="loss">The fraction that it loses in each step, at no cost, such as <c>1 - exp(-dt/tau)</c>.</param>
    /// <param name="initial">The first value.</param>
    public void PostVariable(int index, double loss = 0, float initial = 0) =>
        Declare(PostTraces, index, TraceShape.OfVariable(loss, initial), PostName);

    /// <summary>
    /// Declares <c>Post(index)</c> as a variable of the target neuron, such as <c>mem</c>. Arriving spikes see it as it
    /// is before this connection's input of the step, and all later events as it is after that of all connections.
    /// </summary>
    public void TargetVariable(int index, string name) =>
        Declare(PostTraces, index, TraceShape.OfTarget(name), PostName);

    /// <summary>
    /// Declares a further state of each synapse, from index 1, which needs a <see cref="ComplexMatrix"/>.
    /// </summary>
    /// <param name="index">The state's index.</param>
    /// <param name="startsAtWeight">Whether the first run sets it to the weight wherever it is still 0.</param>
    public void State(int index, bool startsAtWeight = false) =>
        Declare(States, index, new(null, startsAtWeight ? weight => weight : null), "States");

    /// <summary>Declares a further state of each synapse with a name for monitors and saved files.</summary>
    /// <param name="index">The state's index, from 1.</param>
    /// <param name="name">The state's name.</param>
    /// <param name="start">From a synapse's weight, what the first run sets it to wherever it is still 0.</param>
    public void NamedState(int index, string name, Func<float, float>? start = null)
    {
        Check.That(
            name.Length > 0 && name.All(letter => letter == '_' || char.IsLetterOrDigit(letter)),
            $"'{name}' cannot name a state. Use letters, digits and '_'."
        );
        Check.That(States.All(state => state.Name != name), $"The state '{name}' is declared twice.");
        Declare(States, index, new(name, start), "States");
    }

    /// <summary>Declares <c>Signal(index)</c> as the rate that the connection's signals give this name.</summary>
    public void Signal(int index, string name) => Declare(Signals, index, new(name, null), "Signals");

    /// <summary>Declares <c>Signal(index)</c> as a function of the time in seconds at which a step begins.</summary>
    public void Signal(int index, Func<double, double> ofTime) => Declare(Signals, index, new(null, ofTime), "Signals");

    /// <summary>Sets <see cref="MinWeight"/>, and checks the two bounds.</summary>
    internal void Bounds(float min, float max)
    {
        Check.That(min <= max, FormattableString.Invariant($"w_min ({min}) is above w_max ({max})."));
        MinWeight = min;
    }

    /// <summary>Declares the next <c>Pre</c> or <c>Post</c> value.</summary>
    internal void AddTrace(bool isPresynaptic, TraceShape shape)
    {
        List<TraceShape> traces = isPresynaptic ? PreTraces : PostTraces;
        Declare(traces, traces.Count, shape, isPresynaptic ? PreName : PostName);
    }

    private static void Declare<TItem>(List<TItem> declared, int index, TItem item, string what)
    {
        RequireNext(index, declared.Count, what);
        Check.That(index < Most, $"{what} are limited to {Most} per rule.");
        declared.Add(item);
    }
}
