namespace Auryn.Net;

/// <summary>Whom a variable of a rule belongs to.</summary>
internal enum Owner
{
    Synapse,
    Source,
    Target,
}

/// <summary>The text of a rule, parsed, with its variables sorted by their owners.</summary>
internal sealed class RuleText
{
    public const string Weight = "w";
    public const string SourceSuffix = "_pre";
    public const string TargetSuffix = "_post";
    private static readonly string[] Reserved = ["t", "dt", "i", "j", "xi", Weight];

    public RuleText(EquationRule rule)
    {
        Rule = rule;
        Parameters = ((ITextModel)rule).Given;
        Equations = LineParser.Equations(rule.Equations);
        Equations.ForEach(RequireUsable);
        foreach (string name in Parameters.Names)
        {
            RequireFree(name, "a parameter");
            if (Parameters.PerNeuron.Contains(name))
            {
                throw Error(
                    Parameters[name],
                    $"A rule's parameter is the same for all synapses, but '{name}' is not. "
                        + "Write the expression where it is used."
                );
            }
        }

        foreach ((string name, Initializer value) in rule.State)
        {
            RequireFree(name, "a variable");
            if (Parameters.Has(name) || Terms.Any(term => term.Name == name))
            {
                throw Error(value, $"'{name}' is a parameter or a term, so it cannot have a first value too.");
            }
        }

        // By name, so that the order of the lines does not decide where a checkpoint keeps them.
        IEnumerable<string> defined = Equations.Except(Terms).Select(equation => equation.Name);
        Variables = [Weight, .. defined.Concat(rule.State.Keys).Except([Weight]).Order(StringComparer.Ordinal)];
        if ((rule.Interval is null) != (rule.OnInterval is null))
        {
            throw (rule.Interval ?? rule.OnInterval)!.Error("'interval' and 'on_interval' need each other.");
        }
    }

    public EquationRule Rule { get; }

    public TextParameters Parameters { get; }

    public List<Equation> Equations { get; }

    public IEnumerable<Equation> Terms => Equations.Where(equation => equation.Kind == EquationKind.Term);

    /// <summary>The weight, and then all others.</summary>
    public string[] Variables { get; }

    public static Owner OwnerOf(string variable) =>
        variable.EndsWith(SourceSuffix, StringComparison.Ordinal) ? Owner.Source
        : variable.EndsWith(TargetSuffix, StringComparison.Ordinal) ? Owner.Target
        : Owner.Synapse;

    public static InputException Error(Initializer value, string cause) => value.Text?.Error(cause) ?? new(cause);

    /// <summary>What a checkpoint must find unchanged.</summary>
    public Dictionary<string, string> Facts(IEnumerable<string> usedSeries)
    {
        Dictionary<string, Formula?> texts = new()
        {
            ["transmit"] = Rule.Transmit,
            ["on_pre"] = Rule.OnPre,
            ["on_post"] = Rule.OnPost,
            ["after_pre"] = Rule.AfterPre,
            ["after_post"] = Rule.AfterPost,
            ["interval"] = Rule.Interval,
            ["on_interval"] = Rule.OnInterval,
        };
        var facts = texts.ToDictionary(text => text.Key, text => ExpressionParser.Spell(text.Value ?? ""));
        facts["variables"] = string.Join(", ", Variables);
        facts["equations"] = string.Join("; ", Equations.Select(line => line.Spelling).Order(StringComparer.Ordinal));
        foreach (string name in usedSeries)
        {
            facts[$"the series {name}"] = Rule.Series[name].Summary;
        }

        return facts;
    }

    public string[] VariablesOf(Owner owner) => [.. Variables.Where(name => OwnerOf(name) == owner)];

    public Equation? DerivativeOf(string variable) =>
        Equations.Find(equation => equation.Name == variable && equation.Kind == EquationKind.Differential);

    /// <summary>Whether the rule itself gives a name a meaning.</summary>
    public bool Defines(string name) =>
        Reserved.Contains(name)
        || Parameters.Has(name)
        || Variables.Contains(name)
        || Terms.Any(term => term.Name == name);

    private static void RequireFree(string name, string purpose) =>
        Check.That(
            !Reserved.Contains(name),
            name == Weight
                ? $"'w' cannot be {purpose} of a rule. It is the weight, which the connection gives."
                : $"'{name}' has a meaning of its own, so it cannot be {purpose}."
        );

    private void RequireUsable(Equation equation)
    {
        string name = equation.Name;
        equation.Allow("event-driven", "clock-driven");
        if (equation.Kind == EquationKind.Differential && OwnerOf(name) == Owner.Synapse)
        {
            throw equation.Place.Error(
                $"'{name}' is kept per synapse, so it changes only in statements. "
                    + $"Name it {name}_pre or {name}_post if it follows one neuron's spikes, or use on_interval."
            );
        }

        bool declaresWeight = name == Weight && equation.Kind == EquationKind.Declaration;
        if (!declaresWeight && (Reserved.Contains(name) || Parameters.Has(name)))
        {
            throw equation.Place.Error($"'{name}' already has a meaning, so no equation can define it.");
        }
    }
}
