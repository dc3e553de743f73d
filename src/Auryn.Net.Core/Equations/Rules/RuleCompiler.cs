namespace Auryn.Net;

/// <summary>A rule in text as an engine runs it: a struct, the values of its fields, and what a checkpoint compares.</summary>
internal sealed record CompiledRule(IExtendedRule Code, SlotTable Slots, Dictionary<string, string> Facts);

/// <summary>Declares what a rule in text keeps, and compiles the methods that it needs and no others.</summary>
internal sealed class RuleCompiler(RuleText text, RuleLayout layout)
{
    private readonly RuleNames names = new(text, layout);
    private readonly Dictionary<string, RuleVariable> variables = [];

    public CompiledRule Compile()
    {
        CheckTerms();
        Dictionary<RuleEvent, RuleStep> steps = RuleSteps.Of(text, names);
        NameScope equations = SortVariables();
        steps[RuleEvent.Step] = new(
            new(variables.Values.Where(x => x.Free is not null).ToDictionary(x => x.Name, x => x.Increment()))
        );
        FindSpikeCounts(steps[RuleEvent.AfterArrival], steps[RuleEvent.Step]);
        FindSpikeCounts(steps[RuleEvent.AfterPostSpike], steps[RuleEvent.Step]);
        Declare(steps);
        var lowering = new RuleLowering(text, layout, variables, ValueOf);
        Dictionary<string, LaneProgram> programs = [];
        foreach ((RuleEvent moment, RuleStep step) in steps.Where(step => step.Value.Expressions.Any()))
        {
            programs[moment.ToString()] =
                moment == RuleEvent.Step ? lowering.Advance(step, equations) : lowering.Assign(moment, step);
        }

        var slots = new SlotTable(lowering.Slots, ValueOf, layout.Dt);
        if (!Array.TrueForAll(slots.Fixed, float.IsFinite))
        {
            layout.Warn("params", "the params make a constant in the rule infinite or NaN. Look for a division by 0.");
        }

        object code = StructEmitter.Create(text.Rule.Name, typeof(IExtendedRule), programs, slots.Fixed);
        return new((IExtendedRule)code, slots, text.Facts(names.UsedSeries));
    }

    /// <summary>The value of an expression of parameters and <c>dt</c>.</summary>
    private double ValueOf(Expr constant) =>
        Evaluator.ValueOf(constant, symbol => symbol == Expr.Dt ? layout.Dt : text.Parameters.NumberOf(symbol.Name!));

    /// <summary>A mistake in a term or parameter that nothing uses is a mistake too.</summary>
    private void CheckTerms()
    {
        NameScope scope = WithNoise(names.Scope(Owner.Synapse, "a term"));
        foreach (string name in text.Parameters.Names.Concat(text.Terms.Select(term => term.Name)))
        {
            scope.Find(name);
        }
    }

    private static NameScope WithNoise(NameScope scope) =>
        scope.Define("xi", scope.NewDraw(Operation.Normal) / Expr.Of(Operation.Sqrt, Expr.Dt));

    /// <summary>Returns the scope of the <c>_post</c> equations.</summary>
    private NameScope SortVariables()
    {
        NameScope ofSource = names.Scope(Owner.Source, "its equation");
        NameScope ofTarget = WithNoise(names.Scope(Owner.Target, "this equation"));
        foreach (string name in text.Variables.Except(text.VariablesOf(Owner.Synapse)))
        {
            NameScope scope = RuleText.OwnerOf(name) == Owner.Source ? ofSource : ofTarget;
            variables[name] = RuleVariable.Of(name, text.DerivativeOf(name), scope, ValueOf);
        }

        return ofTarget;
    }

    /// <summary>A trace counts its spikes at the end of a step, so it serves if nothing reads it just before.</summary>
    private void FindSpikeCounts(RuleStep afterSpike, RuleStep equations)
    {
        foreach ((string name, Expr value) in afterSpike.Assigned.ToArray())
        {
            RuleVariable variable = variables[name];
            variable.CountsSpikes =
                variable.Free is null
                && variable.Rate > 0
                && variable.Rest.Is(0)
                && value.Fingerprint == (RuleNames.Variable(name) + 1).Fingerprint
                && !afterSpike.ReadsElsewhere(name)
                && !equations.ReadsElsewhere(name);
            if (variable.CountsSpikes)
            {
                afterSpike.Assigned.Remove(name);
            }
        }
    }

    private void Declare(Dictionary<RuleEvent, RuleStep> steps)
    {
        RuleEvent[] atSynapses = [RuleEvent.Arrival, RuleEvent.PostSpike, RuleEvent.OnInterval];
        layout.IsStatic = atSynapses.All(moment => steps[moment].Assigned.Count == 0);
        layout.Interval = text.Rule.Interval is { } interval ? IntervalOf(interval) : 0;
        foreach (string name in text.VariablesOf(Owner.Synapse).Skip(1))
        {
            layout.NamedState(layout.States.Count, name, StartOfState(name));
        }

        foreach ((string name, RuleVariable variable) in variables)
        {
            double initial = Check.Finite(ValueOf(FirstValue(name, names.Constants())), name);
            layout.AddTrace(RuleText.OwnerOf(name) == Owner.Source, variable.Shape(initial, ValueOf));
        }

        foreach (string signal in layout.GivenSignals)
        {
            layout.Signal(layout.Signals.Count, signal);
            if (
                !steps.Values.SelectMany(step => step.Expressions).Any(all => all.Nodes().Exists(x => x.Name == signal))
            )
            {
                layout.Warn("signals", $"the rule never reads the signal '{signal}'. Use it or remove it.");
            }
        }
    }

    private double IntervalOf(Formula interval)
    {
        Expr resolved = names.Constants().Resolve(interval);
        double seconds = resolved.Varies == Varies.Never ? ValueOf(resolved) : double.NaN;
        return seconds > 0 && ModelLayout.ToSteps(seconds, layout.Dt) > 0
            ? seconds
            : throw interval.Error("'interval' must be a constant, and at least one step.");
    }

    private Expr FirstValue(string variable, NameScope scope)
    {
        if (!text.Rule.State.TryGetValue(variable, out Initializer? first))
        {
            return 0;
        }

        Expr? value =
            first.Syntax is { } written ? scope.Resolve(written)
            : first.Exact is { } exact ? exact
            : (Expr?)null;
        return value is not null && !value.Nodes().Exists(node => node.IsRandom || node.Varies.HasFlag(Varies.PerStep))
            ? value
            : throw RuleText.Error(
                first,
                $"The first value of '{variable}' must be a number, or an expression of parameters "
                    + "and, for a variable of a synapse, of w."
            );
    }

    private Func<float, float>? StartOfState(string name)
    {
        Expr weight = RuleNames.Variable(RuleText.Weight);
        Expr first = FirstValue(name, names.Constants().Define(RuleText.Weight, weight));
        first = first.Replace(leaf => leaf.Varies == Varies.Never ? ValueOf(leaf) : (Expr?)null);
        if (first.Is(0))
        {
            return null;
        }

        var evaluator = new Evaluator(first);
        return value => (float)Check.Finite(RuleLowering.Evaluate(evaluator, value), name);
    }
}
