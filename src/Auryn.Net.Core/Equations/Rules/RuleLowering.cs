namespace Auryn.Net;

/// <summary>
/// Turns the steps of a rule into lane programs. It declares the target's variables and the terms of the time as it
/// meets them, the latter as signals.
/// </summary>
internal sealed class RuleLowering
{
    private readonly RuleText text;
    private readonly RuleLayout layout;
    private readonly Dictionary<string, RuleVariable> variables;
    private readonly Func<Expr, double> valueOf;
    private readonly Lowering lowering;
    private readonly Dictionary<string, LanePort> ports = [];
    private readonly Dictionary<string, int> indexOfCopy = [];
    private readonly Dictionary<ulong, int> indexOfTimeTerm = [];

    public RuleLowering(
        RuleText text,
        RuleLayout layout,
        Dictionary<string, RuleVariable> variables,
        Func<Expr, double> valueOf
    )
    {
        this.text = text;
        this.layout = layout;
        this.variables = variables;
        this.valueOf = valueOf;
        lowering = new(leaf =>
            TracedLane.Read(leaf.IsRandom ? new(leaf.Operation.ToString(), (int)leaf.Number) : ports[leaf.Name!])
        );
    }

    public IReadOnlyList<Expr> Slots => lowering.Slots;

    /// <summary>The value of an expression with at most one input.</summary>
    public static double Evaluate(Evaluator evaluator, double input)
    {
        double value = 0;
        evaluator.Run([input], new(ref value));
        return value;
    }

    public LaneProgram Assign(RuleEvent moment, RuleStep step)
    {
        bool atNeuron = moment is RuleEvent.Gain or RuleEvent.AfterArrival or RuleEvent.AfterPostSpike;
        Dictionary<LanePort, TracedLane> written = [];
        foreach ((string name, Expr value) in step.Assigned)
        {
            Expr rest = variables.GetValueOrDefault(name)?.Rest ?? 0;
            written[PortOf(name, atNeuron)] = Lower(value - rest, atNeuron);
        }

        return new(written, step.Result is null ? (TracedLane?)null : Lower(step.Result, atNeuron));
    }

    /// <summary>Adds an increment to each free variable.</summary>
    /// <param name="increments">The increments.</param>
    /// <param name="scope">The scope of their equations, for further random numbers.</param>
    public LaneProgram Advance(RuleStep increments, NameScope scope)
    {
        Dictionary<LanePort, TracedLane> written = [];
        foreach ((string name, Expr increment) in increments.Assigned)
        {
            TracedLane before = Lower(RuleNames.Variable(name), atNeuron: true);
            TracedLane change = Lower(increment, atNeuron: true);
            written[PortOf(name, atNeuron: true)] = variables[name].IsSlow(valueOf)
                ? LaneMath.AddFinely(before, change, lowering.Value(scope.NewDraw(Operation.Uniform)))
                : before + change;
        }

        return new(written, null);
    }

    private TracedLane Lower(Expr expression, bool atNeuron)
    {
        Dictionary<Expr, Expr> done = [];
        return lowering.Value(Bind(expression));

        Expr Bind(Expr node)
        {
            if (!done.TryGetValue(node, out Expr? bound))
            {
                done[node] = bound = node switch
                {
                    { Varies: Varies.Never } or { IsRandom: true } => node,
                    { Varies: Varies.PerStep } => SymbolOf(new("Signal", IndexOfTimeTerm(node))),
                    { Name: { } name } => (variables.GetValueOrDefault(name)?.Rest ?? 0)
                        + SymbolOf(PortOf(name, atNeuron)),
                    _ => node.With(Array.ConvertAll(node.Operands, Bind)),
                };
            }

            return bound;
        }
    }

    /// <summary>A name has another port at a neuron than at a synapse, so lanes are named by their ports.</summary>
    private Expr SymbolOf(LanePort port)
    {
        string name = $"{port.Member} {port.Index}";
        ports[name] = port;
        return RuleNames.Variable(name);
    }

    private LanePort PortOf(string name, bool atNeuron)
    {
        int signal = layout.Signals.FindIndex(declared => declared.Name == name);
        if (signal >= 0)
        {
            return new("Signal", signal);
        }

        if (name is "i" or "j")
        {
            return new(
                atNeuron ? "Id"
                : name == "i" ? "SourceId"
                : "TargetId"
            );
        }

        Owner owner = RuleText.OwnerOf(name);
        int index = text.Variables.Contains(name) ? Array.IndexOf(text.VariablesOf(owner), name) : IndexOfCopy(name);
        return owner switch
        {
            Owner.Synapse when index == 0 => new("Weight"),
            Owner.Source when !atNeuron => new("Pre", index),
            Owner.Target when !atNeuron => new("Post", index),
            _ => LanePort.Variable(index),
        };
    }

    private int IndexOfCopy(string name)
    {
        if (indexOfCopy.TryAdd(name, layout.PostTraces.Count))
        {
            layout.TargetVariable(layout.PostTraces.Count, name[..^RuleText.TargetSuffix.Length]);
        }

        return indexOfCopy[name];
    }

    private int IndexOfTimeTerm(Expr term)
    {
        if (indexOfTimeTerm.TryAdd(term.Fingerprint, layout.Signals.Count))
        {
            var ofTime = new Evaluator(term.Replace(leaf => leaf.Varies == Varies.Never ? valueOf(leaf) : (Expr?)null));
            layout.Signal(layout.Signals.Count, time => Evaluate(ofTime, time));
        }

        return indexOfTimeTerm[term.Fingerprint];
    }
}
