namespace Auryn.Net;

/// <summary>
/// A neuron model that is written as equations, in Brian's notation. It is checked and compiled when a group takes it,
/// and each group keeps its own copy.
/// </summary>
/// <param name="name">What messages and checkpoints call it.</param>
public sealed class EquationNeuron(string name) : INeuronModel, ITextModel
{
    private NeuronEquations? equations;
    private CompiledNeuron? compiled;

    /// <summary>What messages and checkpoints call it.</summary>
    public string Name => name;

    /// <summary>Lines of <c>dx/dt = ...</c>, of <c>term = ...</c>, and of <c>x : unit</c> for other variables.</summary>
    public Formula? Equations { get; init; }

    /// <summary>
    /// The parameters. One that is a list, a distribution or an expression of <c>i</c> or random numbers has a value
    /// per neuron, which the group's <c>State</c> holds.
    /// </summary>
    public IDictionary<string, Initializer> Parameters { get; private init; } = new Dictionary<string, Initializer>();

    /// <summary>The first values of variables. The default is 0.</summary>
    public IDictionary<string, Initializer> State { get; private init; } = new Dictionary<string, Initializer>();

    /// <summary>The series that the text may use as <c>name(t)</c>.</summary>
    public IDictionary<string, TimeSeries> Series { get; private init; } = new Dictionary<string, TimeSeries>();

    /// <summary>The default is <see cref="IntegrationMethod.Exact"/> where that applies, and otherwise Euler.</summary>
    public IntegrationMethod? Method { get; init; }

    /// <summary>The condition for a spike, tested on the new values. Without it, the neurons never fire.</summary>
    public Formula? Threshold { get; init; }

    /// <summary>The statements that follow a spike.</summary>
    public Formula? Reset { get; init; }

    /// <summary>The time for which a neuron cannot fire again, or a condition that must first be false.</summary>
    public Formula? Refractory { get; init; }

    TextParameters ITextModel.Given => new(Parameters);

    IEnumerable<KeyValuePair<string, string>> ITextModel.Facts => Checked.Facts;

    object ITextModel.Code => Compiled.Code;

    SlotTable ITextModel.Slots => Compiled.Slots;

    /// <summary>Whether its resets go without spikes.</summary>
    internal bool IsSilent { get; init; }

    internal CompiledNeuron Compiled =>
        compiled ?? throw new InvalidOperationException($"{Name} has not been prepared.");

    internal NeuronEquations Checked => equations ??= new(this);

    /// <summary>
    /// Neurons that fire with probability <c>(background + rate*gain) * dt</c>, as <see cref="Net.Poisson"/> does, but
    /// with rates that may depend on <c>i</c>, <c>t</c> and series.
    /// </summary>
    public static EquationNeuron Poisson(Initializer rate, Initializer? background = null) =>
        new(nameof(Poisson))
        {
            Parameters = { ["rate"] = rate, ["background"] = background ?? 0 },
            State = { ["gain"] = 1 },
            Threshold = "rand() < (background + rate*gain) * dt",
        };

    void INeuronModel.Prepare(NeuronLayout layout) => Prepare(layout, size: 1);

    Mask<T> INeuronModel.Step<T, TState>(TState state) => Compiled.Step<T, TState>(state);

    ITextModel ITextModel.With(TextParameters parameters) => With(parameters);

    internal EquationNeuron With(TextParameters parameters) =>
        new(Name)
        {
            Equations = Equations,
            Parameters = parameters.Names.ToDictionary(key => key, key => parameters[key]),
            State = new Dictionary<string, Initializer>(State),
            Series = new Dictionary<string, TimeSeries>(Series),
            Method = Method,
            Threshold = Threshold,
            Reset = Reset,
            Refractory = Refractory,
        };

    internal CompiledNeuron Prepare(NeuronLayout layout, int size) => compiled = new(Checked, layout, size);
}
