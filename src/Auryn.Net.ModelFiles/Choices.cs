namespace Auryn.Net.ModelFiles;

/// <summary>Reads the small tables that choose an initialiser, a connectivity or a placement.</summary>
internal static class Choices
{
    public static Initializer ToInitializer(this Value value) =>
        value.Content is not Section
            ? value.Blame(() => Initializer.Constant(value.Number))
            : Choose<Initializer>(
                value,
                ("Constant", ["value"], v => Initializer.Constant(v[0].Number)),
                ("Uniform", ["min", "max"], v => Initializer.Uniform(v[0].Number, v[1].Number)),
                ("Normal", ["mean", "sd"], v => Initializer.Normal(v[0].Number, v[1].Number)),
                ("NormalClipped", ["mean", "sd", "min", "max"], v =>
                    Initializer.NormalClipped(v[0].Number, v[1].Number, v[2].Number, v[3].Number)
                ),
                ("LogNormal", ["mu", "sigma"], v => Initializer.LogNormal(v[0].Number, v[1].Number)),
                ("Exponential", ["lambda"], v => Initializer.Exponential(v[0].Number)),
                ("Gamma", ["shape", "scale"], v => Initializer.Gamma(v[0].Number, v[1].Number))
            );

    public static Connectivity ToConnectivity(this Value value) =>
        Choose<Connectivity>(
            value,
            ("OneToOne", [], _ => Connectivity.OneToOne),
            ("AllToAll", [], _ => Connectivity.AllToAll),
            ("Empty", [], _ => Connectivity.Empty),
            ("FixedProbability", ["probability"], v => Connectivity.FixedProbability(v[0].Number)),
            ("FixedProbabilityNoAutapse", ["probability"], v => Connectivity.FixedProbabilityNoAutapse(v[0].Number)),
            ("FixedNumberPost", ["number"], v => Connectivity.FixedNumberPost(v[0].Integer)),
            ("FixedNumberPre", ["number"], v => Connectivity.FixedNumberPre(v[0].Integer)),
            ("FixedNumberTotal", ["number"], v => Connectivity.FixedNumberTotal(v[0].Long)),
            ("BlockRandom", ["sparseness", "pre", "post"], v =>
                Connectivity.Random(v[0].Number, v[1].ToRange(), v[2].ToRange())
            )
        );

    public static Placement ToPlacement(this Value value)
    {
        if (value.Content is not Section table)
        {
            return value.OneOf([("round-robin", Placement.RoundRobin), ("block", Placement.Block)]);
        }

        table.Allow("rank", "ranks", "shares").AtMostOneOf("rank", "ranks", "shares");
        return value.Blame(() =>
            table["shares"] is { } shares ? Placement.Weighted([.. shares.List.Select(share => share.Number)])
            : table["ranks"]?.Pair is var (first, last) ? Placement.OnRanks(first.Integer, last.Integer)
            : Placement.OnRank(table.Required("rank").Integer)
        );
    }

    /// <summary>The ids from the first of a pair up to, but not including, the second.</summary>
    public static Range ToRange(this Value value) =>
        (value.Pair.First.Integer, value.Pair.Second.Integer) is (>= 0 and int start, >= 0 and int end)
            ? start..end
            : throw value.Origin.Error("ids count from 0.");

    /// <summary>Sets variables from a table of numbers, initialisers, or lists with a value for each neuron.</summary>
    public static void Apply(this Value? state, StateTable table, int size)
    {
        foreach (Value variable in state?.Table.Values ?? [])
        {
            if (variable.Content is not List<Value> values)
            {
                variable.Blame(() => table.Set(variable.Key, variable.ToInitializer()));
                continue;
            }

            variable.Blame(() =>
            {
                Check.That(
                    values.Count == size,
                    $"'{variable.Key}' lists {values.Count} values, but there are {size} neurons."
                );
                for (int neuron = 0; neuron < size; neuron++)
                {
                    table[variable.Key, neuron] = (float)values[neuron].Number;
                }
            });
        }
    }

    private static T Choose<T>(Value value, params (string Name, string[] Keys, Func<Value[], T> Make)[] choices)
    {
        Section table = value.Table;
        (_, string[] keys, Func<Value[], T> make) = table
            .Required("init")
            .OneOf(choices.Select(choice => (choice.Name, choice)));
        table.Allow(["init", .. keys]);
        return value.Blame(() => make([.. keys.Select(table.Required)]));
    }
}
