using System.Globalization;

namespace Auryn.Net;

/// <summary>A model in words, to tell whether a checkpoint belongs to it, and if not, why.</summary>
internal static class ModelFacts
{
    /// <summary>
    /// How the subject of an extra fact begins. A program and a model file can share a checkpoint, though only the file
    /// has these.
    /// </summary>
    public const string Declared = "the declaration of ";

    private const string ParametersOf = "the parameters of ",
        PerTarget = "of them per target";

    /// <param name="network">The network.</param>
    /// <param name="extra">What only its maker knows, such as where its first weights came from.</param>
    public static (string Subject, string Fact)[] Of(
        Network network,
        IEnumerable<(string Subject, string Fact)> extra
    ) =>
        [
            ("dt", network.Dt.ToString(CultureInfo.InvariantCulture)),
            ("the seed", network.Seed.ToString(CultureInfo.InvariantCulture)),
            .. network.Parts.Select(part => (part.ToString(), part.Structure)),
            .. network.Parts.Select(part => ($"the state of {part}", StateOf(part))),
            ("the order of the parts", string.Join(", ", network.Parts.Select(part => part.Name))),
            .. network.Parts.Select(part => (ParametersOf + part, part.DeclaredParameters)),
            .. network.Stimuli.Select(stimulus =>
                ($"{Declared}the neurons of {stimulus}", $"checksum {stimulus.ChoiceHash:x16}")
            ),
            .. extra,
        ];

    /// <summary>Refuses another model. Returns the parts whose parameters differ, if that is allowed.</summary>
    public static HashSet<NetworkPart> Compare(
        string folder,
        Network network,
        (string Subject, string Fact)[] now,
        (string Subject, string Fact)[] stored,
        bool acceptNewParameters
    )
    {
        const string Absent = "absent";
        Dictionary<string, string> ByName((string Subject, string Fact)[] facts) =>
            facts.ToDictionary(StringComparer.OrdinalIgnoreCase);
        (Dictionary<string, string> here, Dictionary<string, string> there) = (ByName(now), ByName(stored));
        HashSet<NetworkPart> changed = [];
        foreach (
            string subject in stored
                .Concat(now)
                .Select(fact => fact.Subject)
                .OrderBy(subject => here.ContainsKey(subject) && there.ContainsKey(subject))
        )
        {
            (string mine, string theirs) = (
                here.GetValueOrDefault(subject, Absent),
                there.GetValueOrDefault(subject, Absent)
            );
            NetworkPart? part = network.Parts.FirstOrDefault(part =>
                subject.Equals(ParametersOf + part, StringComparison.OrdinalIgnoreCase)
            );
            bool extraOfOneSide =
                (mine == Absent || theirs == Absent) && subject.StartsWith(Declared, StringComparison.Ordinal);
            if (
                mine.Equals(theirs, StringComparison.OrdinalIgnoreCase)
                || extraOfOneSide
                || (part is not null && theirs != Absent && AgreeWhereBothHaveValues(mine, theirs))
            )
            {
                continue;
            }

            if (part is null || theirs == Absent || !acceptNewParameters)
            {
                throw Differs(folder, subject, theirs, mine, isParameter: part is not null && theirs != Absent);
            }

            changed.Add(part);
        }

        return changed;
    }

    public static InputException Differs(string folder, string subject, string stored, string now, bool isParameter) =>
        new(
            folder,
            0,
            $"the checkpoint is of a different model: {subject}: [{stored}] in the checkpoint, but [{now}] here.{(isParameter ? " To go on with new parameters, ask for it (--new-parameters)." : "")}"
                + (
                    stored.Contains(PerTarget, StringComparison.Ordinal)
                        ? " The matrix type decides whether postsynaptic variables are shared."
                        : ""
                )
        );

    /// <summary>
    /// Arrays are stored by their place, so a model that has been edited under its old name must not take them.
    /// </summary>
    private static string StateOf(NetworkPart part) =>
        part switch
        {
            NeuronGroup group => string.Join(", ", group.State.Names),
            SparseConnection connection => string.Join(
                "; ",
                new[]
                {
                    connection.Plasticity?.Layout is { } rule
                        ? $"{rule.PreTraces.Count} pre and {rule.PostTraces.Count} post traces, {rule.States.Count} states"
                        : null,
                    connection.Postsynaptic?.State is { } state
                        ? $"{string.Join(", ", state.Names)}, {state.PerNeuron} {PerTarget}"
                        : null,
                }.OfType<string>()
            ),
            _ => "",
        };

    /// <summary>
    /// A later version of a model may have gained a parameter, which must not make older checkpoints foreign.
    /// </summary>
    private static bool AgreeWhereBothHaveValues(string mine, string theirs) =>
        theirs.Split(", ").All(mine.Split(", ").Contains);
}
