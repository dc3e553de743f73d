namespace Auryn.Net;

/// <summary>
/// A learning rule written as text. A variable whose name ends in <c>_pre</c> is kept per source, one in <c>_post</c>
/// per target, and any other per synapse. <c>w</c> is the weight, and <c>mem_post</c> reads the target's <c>mem</c>.
/// It is checked and compiled when a connection is declared with it.
/// </summary>
/// <param name="name">What messages and checkpoints call it.</param>
public sealed class EquationRule(string name) : ILearningRule, ITextModel
{
    private CompiledRule? compiled;

    /// <summary>What messages and checkpoints call it.</summary>
    public string Name { get; } = name;

    /// <summary>The parameters: numbers, or expressions of other parameters and the time <c>t</c>.</summary>
    public IDictionary<string, Initializer> Parameters { get; private set; } = new Dictionary<string, Initializer>();

    /// <summary>
    /// The first values of variables, as numbers or expressions of parameters and, for a synapse's, of <c>w</c>. A
    /// variable that has an equation may be left out, and starts at 0.
    /// </summary>
    public IDictionary<string, Initializer> State { get; private set; } = new Dictionary<string, Initializer>();

    /// <summary>The series that the text may use as <c>name(t)</c>.</summary>
    public IDictionary<string, TimeSeries> Series { get; private set; } = new Dictionary<string, TimeSeries>();

    /// <summary>Lines <c>dx/dt = ...</c> for <c>_pre</c> and <c>_post</c> variables, and terms.</summary>
    public Formula? Equations { get; init; }

    /// <summary>What a synapse adds to its target when a spike arrives. The default is <c>w</c>.</summary>
    public Formula? Transmit { get; init; }

    /// <summary>Statements for each synapse that a spike reaches, after <see cref="Transmit"/>.</summary>
    public Formula? OnPre { get; init; }

    /// <summary>Statements for each synapse onto a neuron that fires.</summary>
    public Formula? OnPost { get; init; }

    /// <summary>Statements for the <c>_pre</c> variables, once per arriving spike, after the synapses'.</summary>
    public Formula? AfterPre { get; init; }

    /// <summary>Statements for the <c>_post</c> variables, once per spike of a target, after the synapses'.</summary>
    public Formula? AfterPost { get; init; }

    /// <summary>The seconds between two runs of <see cref="OnInterval"/>.</summary>
    public Formula? Interval { get; init; }

    /// <summary>Statements for every synapse, when the clock reaches a multiple of <see cref="Interval"/>.</summary>
    public Formula? OnInterval { get; init; }

    TextParameters ITextModel.Given => new(Parameters);

    IEnumerable<KeyValuePair<string, string>> ITextModel.Facts => Compiled.Facts;

    object ITextModel.Code => Compiled.Code;

    SlotTable ITextModel.Slots => Compiled.Slots;

    private CompiledRule Compiled => compiled ?? throw new InvalidOperationException("Call Prepare first.");

    void ILearningRule.Prepare(RuleLayout layout) => compiled = new RuleCompiler(new(this), layout).Compile();

    T ILearningRule.Arrival<T, TSynapse>(TSynapse synapse) => Compiled.Code.Arrival<T, TSynapse>(synapse);

    void ILearningRule.PostSpike<T, TSynapse>(TSynapse synapse) => Compiled.Code.PostSpike<T, TSynapse>(synapse);

    ITextModel ITextModel.With(TextParameters parameters)
    {
        var copy = (EquationRule)MemberwiseClone();
        copy.compiled = null;
        copy.Parameters = parameters.Names.ToDictionary(key => key, key => parameters[key]);
        copy.State = new Dictionary<string, Initializer>(State);
        copy.Series = new Dictionary<string, TimeSeries>(Series);
        return copy;
    }
}
