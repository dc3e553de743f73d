namespace Auryn.Net.ModelFiles;

/// <summary>Reads the small tables that choose an initialiser, a connectivity or a placement.</summary>
internal static class Choices
{
    private static readonly Choice<Initializer>[] Initializers =
    [
        new("Constant", ["value"], v => Initializer.Constant(v[0].Number)),
        new("Uniform", ["min", "max"], v => Initializer.Uniform(v[0].Number, v[1].Number)),
        new("Normal", ["mean", "sd"], v => Initializer.Normal(v[0].Number, v[1].Number)),
        new("NormalClipped", ["mean", "sd", "min", "max"], v =>
            Initializer.NormalClipped(v[0].Number, v[1].Number, v[2].Number, v[3].Number)
        ),
        new("LogNormal", ["mu", "sigma"], v => Initializer.LogNormal(v[0].Number, v[1].Number)),
        new("Exponential", ["lambda"], v => Initializer.Exponential(v[0].Number)),
        new("Gamma", ["shape", "scale"], v => Initializer.Gamma(v[0].Number, v[1].Number)),
    ];

    private static readonly Choice<Connectivity>[] Connectivities =
    [
        new("OneToOne", [], _ => Connectivity.OneToOne),
        new("AllToAll", [], _ => Connectivity.AllToAll),
        new("Empty", [], _ => Connectivity.Empty),
        new("FixedProbability", ["probability"], v => Connectivity.FixedProbability(v[0].Number)),
        new("FixedProbabilityNoAutapse", ["probability"], v => Connectivity.FixedProbabilityNoAutapse(v[0].Number)),
        new("Expression", ["probability"], v => Connectivity.Expression(v[0].Formula)),
        new("FixedNumberPost", ["number"], v => Connectivity.FixedNumberPost(v[0].Integer)),
        new("FixedNumberPre", ["number"], v => Connectivity.FixedNumberPre(v[0].Integer)),
        new("FixedNumberTotal", ["number"], v => Connectivity.FixedNumberTotal(v[0].Long)),
        new("BlockRandom", ["sparseness", "pre", "post"], v =>
            Connectivity.Random(v[0].Number, v[1].ToRange(), v[2].ToRange())
        ),
    ];

    public static Initializer ToInitializer(this Value value) =>
        value.Content switch
        {
            Section => Choose(value, Initializers),
            string => Initializer.Expression(value.Formula),
            List<Value> list => value.Blame(() => Initializer.List(list.Select(item => item.Number))),
            _ => value.Blame(() => Initializer.Constant(value.Number)),
        };

    public static Connectivity ToConnectivity(this Value value) => Choose(value, Connectivities);

    public static Placement ToPlacement(this Value value)
    {
        if (value.Content is not Section table)
        {
            return value.OneOf([("round-robin", Placement.RoundRobin), ("block", Placement.Block)]);
        }

        table.Allow("rank", "ranks", "shares");
        table.AtMostOneOf("rank", "ranks", "shares");
        return value.Blame(() => ReadPlacement(table));
    }

    /// <summary>The ids from the first of a pair up to, but not including, the second.</summary>
    public static Range ToRange(this Value value)
    {
        int start = value.Pair.First.Integer;
        int end = value.Pair.Second.Integer;
        if (start < 0 || end < 0)
        {
            throw value.Origin.Error("ids count from 0.");
        }

        return start..end;
    }

    private static Placement ReadPlacement(Section table)
    {
        if (table["shares"] is { } shares)
        {
            return Placement.Weighted([.. shares.List.Select(share => share.Number)]);
        }

        if (table["ranks"] is { } ranks)
        {
            return Placement.OnRanks(ranks.Pair.First.Integer, ranks.Pair.Second.Integer);
        }

        return Placement.OnRank(table.Required("rank").Integer);
    }

    private static T Choose<T>(Value value, Choice<T>[] choices)
    {
        Section table = value.Table;
        Choice<T> chosen = table.Required("init").OneOf(choices.Select(choice => (choice.Name, choice)));
        table.Allow(["init", .. chosen.Keys]);
        return value.Blame(() => chosen.Make([.. chosen.Keys.Select(table.Required)]));
    }

    /// <summary>A value of <c>init</c>, and how it is made from the values of its keys, in their order.</summary>
    private sealed record Choice<T>(string Name, string[] Keys, Func<Value[], T> Make);
}
