namespace Auryn.Net;

/// <summary>What one method of a rule leaves in its variables and returns, in terms of the values before it.</summary>
internal sealed record RuleStep(OrderedDictionary<string, Expr> Assigned, Expr? Result = null)
{
    public IEnumerable<Expr> Expressions => Result is null ? Assigned.Values : Assigned.Values.Append(Result);

    /// <summary>Whether the result, or the new value of another variable, depends on a name.</summary>
    public bool ReadsElsewhere(string name) =>
        Assigned
            .Where(assigned => assigned.Key != name)
            .Select(assigned => assigned.Value)
            .Append(Result ?? 0)
            .Any(expression => expression.Nodes().Exists(node => node.Name == name));
}

/// <summary>Resolves the statements of a rule into the methods of <see cref="IExtendedRule"/> that it needs.</summary>
internal static class RuleSteps
{
    public static Dictionary<RuleEvent, RuleStep> Of(RuleText text, RuleNames names)
    {
        EquationRule rule = text.Rule;

        // One scope, so that a term with a random number has one value in transmit and on_pre.
        NameScope arrival = names.Scope(Owner.Synapse, "on_pre");
        Expr transmitted = arrival.Resolve(rule.Transmit ?? RuleText.Weight);
        Expr? gain = GainOf(transmitted, text);
        Dictionary<RuleEvent, RuleStep> steps = new()
        {
            [RuleEvent.Arrival] = new(
                names.Run(rule.OnPre, Owner.Synapse, arrival),
                gain is null ? transmitted : RuleNames.Variable(RuleText.Weight)
            ),
        };
        if (gain is null)
        {
            steps[RuleEvent.Transmit] = new([], transmitted);
        }
        else if (!gain.Is(1))
        {
            steps[RuleEvent.Gain] = new([], gain);
        }

        Add(RuleEvent.PostSpike, rule.OnPost, Owner.Synapse, "on_post");
        Add(RuleEvent.AfterArrival, rule.AfterPre, Owner.Source, "after_pre");
        Add(RuleEvent.AfterPostSpike, rule.AfterPost, Owner.Target, "after_post");
        Add(RuleEvent.OnInterval, rule.OnInterval, Owner.Synapse, "on_interval");
        return steps;

        void Add(RuleEvent moment, Formula? statements, Owner owner, string key) =>
            steps[moment] = new(names.Run(statements, owner, names.Scope(owner, key)));
    }

    /// <summary>
    /// The g of <c>w * g</c>, if all synapses of a spike share it. It is then worked out once per spike, and the
    /// weights need no storage of their own.
    /// </summary>
    private static Expr? GainOf(Expr transmitted, RuleText text)
    {
        bool DiffersInRow(Expr node) =>
            node.IsRandom
            || node.Name == "j"
            || (node is { Varies: Varies.InLanes, Name: { } name } && IsOfSynapseOrTarget(name));

        bool IsOfSynapseOrTarget(string name) =>
            RuleText.OwnerOf(name) == Owner.Target || text.VariablesOf(Owner.Synapse).Contains(name);

        Linear? split = Linear.In(transmitted, RuleNames.Variable(RuleText.Weight));
        return split is not null && split.Offset.Is(0) && !split.Slope.Nodes().Exists(DiffersInRow)
            ? split.Slope
            : null;
    }
}
