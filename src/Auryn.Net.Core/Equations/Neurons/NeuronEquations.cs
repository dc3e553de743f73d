namespace Auryn.Net;

/// <summary>A neuron's text, checked and resolved, with what a step adds to each variable. It knows no numbers.</summary>
internal sealed class NeuronEquations
{
    private readonly EquationNeuron model;
    private readonly List<Equation> lines;
    private readonly Dictionary<string, Expr> noises = [];

    public NeuronEquations(EquationNeuron model)
    {
        this.model = model;
        lines = LineParser.Equations(model.Equations);
        List<Statement> reset = LineParser.Statements(model.Reset);
        Expr? threshold = model.Threshold is null ? null : ExpressionParser.Parse(model.Threshold);
        Expr? refractory = model.Refractory is null ? null : ExpressionParser.Parse(model.Refractory);
        Expr?[] written =
        [
            .. lines.Select(line => line.Right),
            .. reset.Select(line => line.Value),
            threshold,
            refractory,
        ];
        List<Expr> nodes = [.. written.SelectMany(expression => expression?.Nodes() ?? [])];
        Names = new(model, lines, [.. nodes.Select(node => node.Name ?? ""), .. reset.Select(line => line.Name)]);
        HasChoices = nodes.Exists(node => node.Operation == Operation.Where);
        lines.ForEach(RequireKnownFlags);

        Scope = Names.NewScope();
        RequireFixedParameters();
        System = [.. lines.Where(line => line.Kind == EquationKind.Differential).Select(Resolve)];
        ResolveTerms();
        Threshold = threshold is null ? 0 : RequireCondition(Scope.Resolve(threshold));
        Reset = Assignments.Run(reset, Scope, Names.Variables);
        Refractory = refractory is null ? null : Scope.Resolve(refractory);
        Held =
        [
            .. lines
                .Where(line => Refractory is not null && line.Has(Equation.UnlessRefractory))
                .Select(line => line.Name),
        ];
        RequireThreshold();

        Method = ChooseMethod();
        var integration = new HeldIntegration(Method, System, Held);
        Propagator = integration.Propagator;
        Increments = integration.Increments;
        Starts = FirstValues.InOrder(model, Names);
    }

    public string Name => model.Name;

    public bool IsSilent => model.IsSilent;

    public NeuronNames Names { get; }

    public NameScope Scope { get; }

    public Derivative[] System { get; }

    /// <summary>What a step adds to each variable of <see cref="System"/>.</summary>
    public Expr[] Increments { get; }

    public IntegrationMethod Method { get; }

    public Propagator? Propagator { get; }

    public Expr Threshold { get; }

    public OrderedDictionary<string, Expr> Reset { get; }

    /// <summary>A condition or a time.</summary>
    public Expr? Refractory { get; }

    /// <summary>The variables that stand still while a neuron is refractory.</summary>
    public string[] Held { get; }

    /// <summary>The first values that are not 0, each after those that it reads.</summary>
    public OrderedDictionary<string, Initializer> Starts { get; }

    /// <summary>Whether the text may rule out a part whose value is not finite.</summary>
    public bool HasChoices { get; }

    public OrderedDictionary<string, string> Facts
    {
        get
        {
            OrderedDictionary<string, string> facts = new()
            {
                ["the method"] = Check.SnakeCase(Method.ToString()),
                ["the threshold"] = ExpressionParser.Spell(model.Threshold ?? "none"),
                ["the reset"] = ExpressionParser.Spell(model.Reset ?? "none"),
                ["the refractory period"] = ExpressionParser.Spell(model.Refractory ?? "none"),
            };
            foreach (Equation line in lines)
            {
                string flag = Held.Contains(line.Name) ? $" ({Equation.UnlessRefractory})" : "";
                facts[$"the equation for {line.Name}"] = line.Spelling + flag;
            }

            // A checkpoint holds their values, so it could not follow a change.
            foreach (string name in Names.Parameters.PerNeuron)
            {
                facts[$"the values of {name}"] = Names.Parameters[name].Summary;
            }

            foreach (string name in Scope.UsedSeries)
            {
                facts[$"the series {name}"] = model.Series[name].Summary;
            }

            return facts;
        }
    }

    private void RequireKnownFlags(Equation line) =>
        line.Allow(
            line.Kind switch
            {
                EquationKind.Differential => [Equation.UnlessRefractory],
                EquationKind.Declaration => ["constant"],
                _ => model.Method is IntegrationMethod.Rk2 or IntegrationMethod.Rk4 ? [] : ["constant over dt"],
            }
        );

    private void RequireFixedParameters()
    {
        if (Names.Parameters.Names.FirstOrDefault(name => Scope.Find(name).Varies >= Varies.InLanes) is { } changing)
        {
            string cause = $"The parameter '{changing}' reads a variable. Write it among the equations.";
            throw NeuronNames.KeyError(changing, Names.Parameters[changing], cause);
        }
    }

    /// <summary>Those that nothing uses are checked too.</summary>
    private void ResolveTerms()
    {
        foreach (Equation term in lines.Where(line => line.Kind == EquationKind.Term))
        {
            Scope.Find(term.Name);
        }
    }

    private Derivative Resolve(Equation line)
    {
        // Each equation's xi is its own, but xi_1 is the same wherever it stands.
        Scope.Fallback = name =>
            name == "xi" || name.StartsWith("xi_", StringComparison.Ordinal)
                ? WhiteNoise(name == "xi" ? $"xi {line.Name}" : name)
                : null;
        Expr rate = Scope.Resolve(line.Right);
        Scope.Fallback = null;
        if (noises.Values.Any(draw => Linear.In(rate, draw) is not { } split || HasNoise(split.Slope)))
        {
            throw line.Place.Error("White noise can only be added, times some factor: 'sigma * xi'.");
        }

        return new(NeuronNames.Variable(line.Name), rate, line.Place);
    }

    private Expr WhiteNoise(string name)
    {
        if (!noises.TryGetValue(name, out Expr? draw))
        {
            noises[name] = draw = Scope.NewDraw(Operation.Normal);
        }

        return draw / Expr.Of(Operation.Sqrt, Expr.Dt);
    }

    private bool HasNoise(Expr expression) => expression.Nodes().Exists(noises.ContainsValue);

    private Expr RequireCondition(Expr threshold) =>
        threshold.IsCondition || threshold.Is(0) || threshold.Is(1)
            ? threshold
            : throw model.Threshold!.Error("The threshold must be a condition, such as 'mem > -50*mV'.");

    private void RequireThreshold()
    {
        if (model.Threshold is null && (model.Reset ?? model.Refractory) is { } idle)
        {
            throw idle.Error("This follows a spike, but the model has no threshold.");
        }
    }

    private IntegrationMethod ChooseMethod()
    {
        if (model.Method is not (null or IntegrationMethod.Euler))
        {
            if (Array.Find(System, x => HasNoise(x.Rate)) is { } noisy)
            {
                throw noisy.Place.Error("White noise needs the method euler.");
            }
        }

        Derivative? misfit = model.Method is null or IntegrationMethod.Exact ? Propagator.FirstMisfit(System) : null;
        if (misfit is not null && model.Method == IntegrationMethod.Exact)
        {
            throw misfit.Place.Error(
                "The method exact needs linear equations with constant coefficients, and this is not one. "
                    + "Use exponential_euler or rk4, or mark a value that never changes as '(constant)'."
            );
        }

        return model.Method ?? (misfit is null ? IntegrationMethod.Exact : IntegrationMethod.Euler);
    }
}
