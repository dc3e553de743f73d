namespace Auryn.Net;

/// <summary>
/// What the names in a text mean. Resolving writes terms out, numbers the random draws, and leaves only symbols.
/// </summary>
internal sealed class NameScope
{
    private const int DeepestTerms = 64;

    private readonly OrderedDictionary<string, Expr> meanings = [];
    private readonly OrderedDictionary<string, Expr> terms = [];
    private readonly Dictionary<string, string> refusals = [];
    private readonly List<string> resolving = [];
    private readonly Dictionary<Operation, int> draws = [];
    private readonly Dictionary<string, TimeSeries> series = [];
    private int resolvingDepth;

    /// <summary>Asked about a name that is not defined, before the units are.</summary>
    public Func<string, Expr?>? Fallback { get; set; }

    /// <summary>Names that <see cref="Fallback"/> knows, for an error to offer.</summary>
    public IEnumerable<string> OtherNames { get; set; } = [];

    /// <summary>The series that resolved texts have used.</summary>
    public SortedSet<string> UsedSeries { get; } = new(StringComparer.Ordinal);

    /// <summary>Gives a name a meaning that needs no resolving, such as a symbol.</summary>
    public NameScope Define(string name, Expr meaning)
    {
        meanings[name] = meaning;
        return this;
    }

    /// <summary>Gives a name a parsed expression, which is resolved at its first use.</summary>
    public void DefineTerm(string name, Expr written) => terms[name] = written;

    /// <summary>Lets texts use some series as <c>name(t)</c>.</summary>
    public void DefineSeries(IEnumerable<KeyValuePair<string, TimeSeries>> named)
    {
        foreach ((string name, TimeSeries values) in named)
        {
            series[name] = values;
        }
    }

    /// <summary>Says why a name that the user may well try cannot be used here.</summary>
    public void Refuse(string name, string cause) => refusals[name] = cause;

    public bool Has(string name) => meanings.ContainsKey(name) || terms.ContainsKey(name);

    /// <summary>A random number that is independent of all others of this scope.</summary>
    public Expr NewDraw(Operation kind)
    {
        int draw = draws.GetValueOrDefault(kind);
        draws[kind] = draw + 1;
        return Expr.Random(kind, draw);
    }

    public Expr Resolve(Formula text) => Resolve(ExpressionParser.Parse(text));

    public Expr Resolve(Expr written)
    {
        Expr resolved = written.Replace(MeaningOf);
        TextPlace? place = written.Nodes().FindLast(node => node.Place is not null)?.Place;
        return place is null ? resolved : resolved.WithinLimit(place);
    }

    /// <summary>What a defined name or term stands for.</summary>
    public Expr Find(string name) => meanings.GetValueOrDefault(name) ?? ResolveTerm(name, null);

    private Expr? MeaningOf(Expr leaf) =>
        leaf.Operation switch
        {
            Operation.Name => LookUp(leaf.Name!, leaf.Place!),
            Operation.Series => LookUpSeries(leaf.Place!),
            _ when leaf.IsRandom => NewDraw(leaf.Operation),
            _ => null,
        };

    private Expr LookUp(string name, TextPlace place)
    {
        if (Has(name))
        {
            return meanings.GetValueOrDefault(name) ?? ResolveTerm(name, place);
        }

        if (refusals.TryGetValue(name, out string? cause))
        {
            throw place.Error(cause);
        }

        return Fallback?.Invoke(name)
            ?? (place.Source.NumberNamed(name) is double factor ? factor : throw Unknown(name, place));
    }

    private Expr LookUpSeries(TextPlace place)
    {
        if (!series.TryGetValue(place.Text, out TimeSeries? values))
        {
            throw place.Error(Check.UnknownText("function or series", place.Text, series.Keys.Concat(Functions.Names)));
        }

        UsedSeries.Add(place.Text);
        return Expr.OfSeries(place.Text, values);
    }

    private Expr ResolveTerm(string name, TextPlace? use)
    {
        Expr written = terms[name];
        if (resolving.Contains(name))
        {
            string cycle = string.Join(" -> ", resolving.SkipWhile(other => other != name).Append(name));
            throw use!.Error($"'{name}' is defined by way of itself: {cycle}.");
        }

        // Checked on the way down, since the stack would not last until the chain is known.
        if (resolving.Count == DeepestTerms || resolvingDepth > 2 * Expr.LongestChain)
        {
            throw use!.Error($"Terms may build on each other {DeepestTerms} deep at most, and less if they are long.");
        }

        resolving.Add(name);
        resolvingDepth += written.Depth;
        meanings[name] = Resolve(written);
        resolvingDepth -= written.Depth;
        resolving.Remove(name);
        return meanings[name];
    }

    private InputException Unknown(string name, TextPlace place)
    {
        IEnumerable<string> known = meanings
            .Keys.Concat(terms.Keys)
            .Concat(OtherNames)
            .Concat(place.Source.Constants?.Keys ?? [])
            .Concat(Units.Common);
        return place.Error(
            name switch
            {
                "lastspike" or "not_refractory" or "lastupdate" or "t_in_timesteps" =>
                    $"Brian's '{name}' is not supported. Keep the time since a spike in a variable of your own.",
                "xi" => "White noise can stand only in a differential equation of a neuron. Here, use randn().",
                "t" or "dt" or "i" or "j" or "N" => $"'{name}' cannot be used here.",
                _ when series.ContainsKey(name) => $"'{name}' is a series: write {name}(t).",
                _ when Functions.Names.Contains(name) => $"'{name}' is a function, and needs brackets.",
                _ => Check.UnknownText("name", name, known.Distinct()),
            }
        );
    }
}
