namespace Auryn.Net;

/// <summary>What the names in a rule mean on one connection, and which of them each event may read and set.</summary>
internal sealed class RuleNames
{
    private readonly RuleText text;
    private readonly RuleLayout layout;
    private readonly List<NameScope> scopes = [];

    public RuleNames(RuleText text, RuleLayout layout)
    {
        this.text = text;
        this.layout = layout;
        if (layout.GivenSignals.FirstOrDefault(text.Defines) is { } taken)
        {
            throw new InputException($"'{taken}' already has a meaning in the rule, so a signal cannot be named so.")
            {
                Parameter = "signals",
            };
        }
    }

    /// <summary>The names such as <c>mem_post</c> that read a variable of the target neuron.</summary>
    public IEnumerable<string> OfTargetNeuron =>
        layout.TargetVariables.Select(name => name + RuleText.TargetSuffix).Where(name => !text.Defines(name));

    /// <summary>The series that the texts resolved so far have used.</summary>
    public IEnumerable<string> UsedSeries => scopes.SelectMany(scope => scope.UsedSeries);

    public static Expr Variable(string name) => Expr.Symbol(name, Varies.InLanes);

    /// <summary>The parameters and <c>dt</c>.</summary>
    public NameScope Constants()
    {
        var scope = new NameScope().Define("dt", Expr.Dt);
        text.Parameters.DefineIn(scope);
        scope.DefineSeries(text.Rule.Series);
        scopes.Add(scope);
        return scope;
    }

    /// <summary>The names of an event that belongs to a synapse, a source or a target.</summary>
    /// <param name="owner">Whom it belongs to.</param>
    /// <param name="where">What messages call it.</param>
    public NameScope Scope(Owner owner, string where)
    {
        NameScope scope = Constants().Define("t", Expr.Time);
        scope.Refuse("xi", "'xi' cannot be used here, but only in the equation of a _post variable. Use randn().");
        foreach (string signal in layout.GivenSignals)
        {
            scope.Define(signal, Variable(signal));
        }

        foreach (Equation term in text.Terms)
        {
            scope.DefineTerm(term.Name, term.Right);
        }

        foreach (string name in text.Variables.Concat(OfTargetNeuron))
        {
            Offer(name, RuleText.OwnerOf(name));
        }

        Offer("i", Owner.Source);
        Offer("j", Owner.Target);
        return scope;

        void Offer(string name, Owner keeper)
        {
            if (owner == Owner.Synapse || owner == keeper)
            {
                scope.Define(name, Variable(name));
            }
            else
            {
                string cause = $"'{name}' belongs to a {Noun(keeper)}, but {where} runs once per {Noun(owner)}.";
                scope.Refuse(name, $"{cause} Only transmit, on_pre, on_post and on_interval see all variables.");
            }
        }
    }

    /// <summary>What statements leave in the variables of their owner.</summary>
    public OrderedDictionary<string, Expr> Run(Formula? source, Owner owner, NameScope scope)
    {
        List<Statement> statements = LineParser.Statements(source);
        foreach ((string name, _, TextPlace place) in statements)
        {
            Owner keeper = RuleText.OwnerOf(name);
            if (OfTargetNeuron.Contains(name))
            {
                throw place.Error($"A rule can only read '{name}'. The target takes what 'transmit' gives.");
            }

            if (keeper != owner && text.Variables.Contains(name))
            {
                throw place.Error($"'{name}' belongs to a {Noun(keeper)}, so set it in {SettersOf(keeper)}.");
            }
        }

        return Assignments.Run(statements, scope, text.VariablesOf(owner));
    }

    private static string Noun(Owner owner) => owner.ToString().ToLowerInvariant();

    private static string SettersOf(Owner owner) =>
        owner switch
        {
            Owner.Source => "after_pre",
            Owner.Target => "after_post",
            _ => "on_pre, on_post or on_interval",
        };
}
