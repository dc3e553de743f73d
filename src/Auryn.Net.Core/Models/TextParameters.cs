namespace Auryn.Net;

/// <summary>
/// The parameters of a model in equations. Each is one number, a value per neuron, or a term: an expression of other
/// parameters or the time.
/// </summary>
internal sealed class TextParameters
{
    private readonly OrderedDictionary<string, Initializer> given;

    public TextParameters(IEnumerable<KeyValuePair<string, Initializer>> values) =>
        given = new(values.OrderBy(value => value.Key, StringComparer.Ordinal));

    public IEnumerable<string> Names => given.Keys;

    /// <summary>Those that are one number.</summary>
    public IEnumerable<string> Numbers => Names.Where(IsNumber);

    /// <summary>Those that start from a list, a distribution, or an expression of <c>i</c> or random numbers.</summary>
    public IEnumerable<string> PerNeuron => Names.Where(IsPerNeuron);

    public Initializer this[string name] => given[name];

    public bool Has(string name) => given.ContainsKey(name);

    public double NumberOf(string name) =>
        IsNumber(name)
            ? given[name].Exact!.Value
            : throw new InputException($"The parameter '{name}' is not one number, but {given[name].Summary}.");

    public string Describe(string name) => $"{name} = {given[name].Summary.Replace(" ", "", StringComparison.Ordinal)}";

    /// <summary>A name as it was declared. Case counts only where it tells two parameters apart.</summary>
    public string Find(string name) =>
        Names.FirstOrDefault(known => known == name)
        ?? Names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw Check.Unknown("parameter", name, Names);

    public TextParameters With(string name, Initializer value) =>
        new(new Dictionary<string, Initializer>(given) { [Find(name)] = value });

    /// <summary>Defines each as a symbol of its name, or as a term.</summary>
    public void DefineIn(NameScope scope)
    {
        foreach ((string name, Initializer value) in given)
        {
            if (IsNumber(name) || IsPerNeuron(name))
            {
                scope.Define(name, Expr.Symbol(name, IsNumber(name) ? Varies.Never : Varies.PerNeuron));
            }
            else
            {
                scope.DefineTerm(name, value.Syntax!);
            }
        }
    }

    // A parameter named like a unit, such as cm, hides that unit.
    private bool IsNumber(string name) =>
        given[name].Exact is not null && !NodesOf(name).Exists(node => node.Name != name && Has(node.Name ?? ""));

    private bool IsPerNeuron(string name)
    {
        if (given[name].Syntax is null)
        {
            return given[name].Exact is null;
        }

        List<Expr> nodes = NodesOf(name);
        return nodes.Exists(node => node.IsRandom)
            || (nodes.Exists(node => node.Name == "i") && !FollowsTime(name, []));
    }

    private bool FollowsTime(string name, HashSet<string> seen) =>
        Has(name)
        && seen.Add(name)
        && NodesOf(name)
            .Exists(node =>
                node.Name == "t" || node.Operation == Operation.Series || FollowsTime(node.Name ?? "", seen)
            );

    private List<Expr> NodesOf(string name) => given[name].Syntax?.Nodes() ?? [];
}
