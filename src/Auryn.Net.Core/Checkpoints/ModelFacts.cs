using System.Globalization;

namespace Auryn.Net;

/// <summary>A model in words, to tell whether a checkpoint belongs to it, and if not, why.</summary>
internal static class ModelFacts
{
    /// <summary>How the subject of an extra fact begins. A program and a model file can share a checkpoint, though only the file has these.</summary>
    public const string Declared = "the declaration of ";

    private const string ParametersOf = "the parameters of ";

    /// <param name="network">The network.</param>
    /// <param name="extra">What only its maker knows, such as where its first weights came from.</param>
    public static (string Subject, string Fact)[] Of(Network network, IEnumerable<(string Subject, string Fact)> extra) =>
    [
        ("dt", network.Dt.ToString(CultureInfo.InvariantCulture)),
        ("the seed", network.Seed.ToString(CultureInfo.InvariantCulture)),
        .. network.Parts.Select(part => (part.ToString(), part.Structure)),
        ("the order of the parts", string.Join(", ", network.Parts.Select(part => part.Name))),
        .. network.Parts.Select(part => (ParametersOf + part, part.DeclaredParameters)),
        .. extra,
    ];

    /// <summary>Refuses another model. Returns the parts whose parameters differ, if that is allowed.</summary>
    public static HashSet<NetworkPart> Compare(string folder, Network network, (string Subject, string Fact)[] now, (string Subject, string Fact)[] stored, bool acceptNewParameters)
    {
        const string Absent = "absent";
        Dictionary<string, string> ByName((string Subject, string Fact)[] facts) => facts.ToDictionary(StringComparer.OrdinalIgnoreCase);
        (Dictionary<string, string> here, Dictionary<string, string> there) = (ByName(now), ByName(stored));
        HashSet<NetworkPart> changed = [];
        foreach (string subject in stored.Concat(now).Select(fact => fact.Subject).OrderBy(subject => here.ContainsKey(subject) && there.ContainsKey(subject)))
        {
            (string mine, string theirs) = (here.GetValueOrDefault(subject, Absent), there.GetValueOrDefault(subject, Absent));
            NetworkPart? part = network.Parts.FirstOrDefault(part => subject.Equals(ParametersOf + part, StringComparison.OrdinalIgnoreCase));
            bool extraOfOneSide = (mine == Absent || theirs == Absent) && subject.StartsWith(Declared, StringComparison.Ordinal);
            if (mine.Equals(theirs, StringComparison.OrdinalIgnoreCase) || extraOfOneSide || (part is not null && theirs != Absent && AgreeWhereBothHaveValues(mine, theirs)))
            {
                continue;
            }

            if (part is null || theirs == Absent || !acceptNewParameters)
            {
                throw new InputException(folder, 0, $"the checkpoint is of a different model: {subject}: [{theirs}] in the checkpoint, but [{mine}] here."
                    + (part is null || theirs == Absent ? "" : " To go on with new parameters, ask for it (--new-parameters)."));
            }

            changed.Add(part);
        }

        return changed;
    }

    /// <summary>A later version of a model may have gained a parameter, which must not make older checkpoints foreign.</summary>
    private static bool AgreeWhereBothHaveValues(string mine, string theirs) => theirs.Split(", ").All(mine.Split(", ").Contains);
}
