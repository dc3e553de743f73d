namespace Auryn.Net;

/// <summary>Sorts out what each name of a neuron in equations is, and refuses one that is two things.</summary>
internal sealed class NeuronNames
{
    public const int MostVariables = 100;

    /// <summary>The variable that tells whether, or how much longer, a neuron is refractory.</summary>
    public const string Refractory = "ref";

    private static readonly string[] Reserved = ["t", "dt", "i", "N", "xi", "pi", "and", "or", "not"];

    private readonly EquationNeuron model;
    private readonly List<Equation> equations;

    /// <param name="model">The model.</param>
    /// <param name="equations">Its equations.</param>
    /// <param name="mentioned">The names in all of its text.</param>
    public NeuronNames(EquationNeuron model, List<Equation> equations, HashSet<string> mentioned)
    {
        this.model = model;
        this.equations = equations;
        Parameters = new(model.Parameters);
        foreach (string name in Parameters.Names)
        {
            RequireFree(name, cause => KeyError(name, Parameters[name], cause));
        }

        Fixed.AddRange(Parameters.PerNeuron);
        equations.ForEach(Sort);
        foreach ((string name, Initializer value) in model.State.Where(entry => !IsColumn(entry.Key)))
        {
            AddFromState(name, value, mentioned);
        }

        RequireDistinct();
    }

    public TextParameters Parameters { get; }

    /// <summary>What equations, statements or inputs may change.</summary>
    public List<string> Variables { get; } = [];

    /// <summary>The parameters that have a value per neuron.</summary>
    public List<string> Fixed { get; } = [];

    public static Expr Variable(string name) => Expr.Symbol(name, Varies.InLanes);

    public static InputException KeyError(string name, Initializer value, string cause) =>
        value.Text?.Error(cause) ?? new(cause) { Parameter = name };

    public bool IsColumn(string name) => Variables.Contains(name) || Fixed.Contains(name);

    /// <summary>A scope of all names. Each has its own random draws.</summary>
    public NameScope NewScope()
    {
        NameScope scope = new NameScope()
            .Define("t", Expr.Time)
            .Define("dt", Expr.Dt)
            .Define("i", Expr.Symbol("i", Varies.PerNeuron))
            .Define("N", Expr.Symbol("N", Varies.Never));
        Parameters.DefineIn(scope);
        Variables.ForEach(name => scope.Define(name, Variable(name)));
        Fixed.ForEach(name => scope.Define(name, Expr.Symbol(name, Varies.PerNeuron)));
        foreach (Equation term in equations.Where(equation => equation.Kind == EquationKind.Term))
        {
            scope.DefineTerm(term.Name, term.Right);
        }

        scope.DefineSeries(model.Series);
        return scope;
    }

    private void RequireFree(string name, Func<string, InputException> error)
    {
        if (Reserved.Contains(name) || (name == Refractory && model.Refractory is not null))
        {
            throw error($"The name '{name}' has a meaning already. Choose another.");
        }
    }

    private void Sort(Equation equation)
    {
        RequireFree(equation.Name, equation.Place.Error);
        if (Parameters.Has(equation.Name))
        {
            // Brian declares a parameter with a unit, and that says nothing new.
            if (equation.Kind != EquationKind.Declaration)
            {
                throw equation.Place.Error($"'{equation.Name}' is defined twice: it is a parameter too.");
            }
        }
        else if (equation.Kind != EquationKind.Term)
        {
            List<string> kind = equation.Has("constant") ? Fixed : Variables;
            kind.Add(equation.Name);
        }
    }

    private void AddFromState(string name, Initializer value, HashSet<string> mentioned)
    {
        RequireFree(name, cause => KeyError(name, value, cause));
        if (Parameters.Has(name) || equations.Exists(equation => equation.Name == name))
        {
            string kind = Parameters.Has(name) ? "a parameter: set it in params" : "a term, so it has no first value";
            throw KeyError(name, value, $"'{name}' is {kind}.");
        }

        if (!mentioned.Contains(name))
        {
            throw KeyError(name, value, Check.UnknownText("variable", name, Variables));
        }

        Variables.Add(name);
    }

    private void RequireDistinct()
    {
        if (Variables.Count + Fixed.Count > MostVariables)
        {
            throw new InputException($"{model.Name} has more than {MostVariables} values per neuron.");
        }

        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        if (Variables.Concat(Fixed).FirstOrDefault(name => !seen.Add(name)) is { } twin)
        {
            string cause = $"'{twin}' differs from another name only in case, which monitors and inputs ignore.";
            throw equations.Find(equation => equation.Name == twin)?.Place.Error(cause) ?? new(cause);
        }
    }
}
