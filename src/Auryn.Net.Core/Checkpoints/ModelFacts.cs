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

    /// <summary>How the fact about a phase's changes begins.</summary>
    public const string MadeAt = "made at step ";

    private const string ParametersOf = "the parameters of ";
    private const string PerTarget = "of them per target";
    private const string Absent = "absent";

    /// <param name="network">The network.</param>
    /// <param name="parts">Its parts, or those that a checkpoint holds.</param>
    /// <param name="extra">What only its maker knows, such as where its first weights came from.</param>
    public static ModelFact[] Of(
        Network network,
        NetworkPart[] parts,
        IEnumerable<(string Subject, string Fact)> extra
    ) =>
        [
            new("dt", network.Dt.ToString(CultureInfo.InvariantCulture)),
            new("the seed", network.Seed.ToString(CultureInfo.InvariantCulture)),
            .. parts.Select(part => new ModelFact(part.ToString(), part.Structure)),
            .. parts.SelectMany(EquationsOf),
            .. parts.Select(part => new ModelFact($"the state of {part}", StateOf(part))),
            new("the order of the parts", string.Join(", ", parts.Select(part => part.Name))),
            .. parts.Select(part => new ModelFact(ParametersOf + part, part.DeclaredParameters)),
            .. parts.OfType<Stimulus>().Select(ChoiceOf),
            .. extra.Select(fact => new ModelFact(fact.Subject, fact.Fact)),
        ];

    /// <summary>Subjects are matched without regard to case, so terms such as <c>x</c> and <c>X</c> share one.</summary>
    public static IEnumerable<ModelFact> EquationsOf(NetworkPart part) =>
        part
            .DeclaredEquations.GroupBy(fact => fact.Key, fact => fact.Value, StringComparer.OrdinalIgnoreCase)
            .Select(same => new ModelFact(
                $"{same.Key} of {Parameters.NameOf(part.Model!)} in {part}",
                string.Join("; ", same)
            ));

    /// <summary>Refuses another model. Returns the parts whose parameters differ, if that is allowed.</summary>
    public static HashSet<NetworkPart> Compare(
        string folder,
        Network network,
        ModelFact[] now,
        ModelFact[] stored,
        bool acceptNewParameters
    )
    {
        Dictionary<string, string> here = BySubject(now);
        Dictionary<string, string> there = BySubject(stored);
        var parameterOwners = network.Parts.ToDictionary(part => ParametersOf + part, StringComparer.OrdinalIgnoreCase);
        HashSet<string> equations = new(
            network.Parts.SelectMany(EquationsOf).Select(fact => fact.Subject),
            StringComparer.OrdinalIgnoreCase
        );

        // What only one side has comes first, since it explains the other differences.
        IEnumerable<string> subjects = stored
            .Concat(now)
            .Select(fact => fact.Subject)
            .OrderBy(subject => here.ContainsKey(subject) && there.ContainsKey(subject));
        HashSet<NetworkPart> changed = [];
        foreach (string subject in subjects)
        {
            string mine = here.GetValueOrDefault(subject, Absent);
            string theirs = there.GetValueOrDefault(subject, Absent);
            bool isExtraOfOneSide =
                (mine == Absent || theirs == Absent) && subject.StartsWith(Declared, StringComparison.Ordinal);
            StringComparer spelling = equations.Contains(subject)
                ? StringComparer.Ordinal
                : StringComparer.OrdinalIgnoreCase;
            if (isExtraOfOneSide || spelling.Equals(mine, theirs))
            {
                continue;
            }

            if (theirs == Absent || !parameterOwners.TryGetValue(subject, out NetworkPart? part))
            {
                throw Differs(folder, subject, theirs, mine, isParameter: false);
            }

            if (AgreeWhereBothHaveValues(mine, theirs))
            {
                continue;
            }

            if (!acceptNewParameters)
            {
                throw Differs(folder, subject, theirs, mine, isParameter: true);
            }

            changed.Add(part);
        }

        return changed;
    }

    public static InputException Differs(string folder, string subject, string stored, string now, bool isParameter)
    {
        string cause =
            $"the checkpoint is of a different model: {subject}: [{stored}] in the checkpoint, but [{now}] here.";
        if (isParameter)
        {
            cause += " To go on with new parameters, ask for it (--new-parameters).";
        }

        if (stored == Absent && now.StartsWith(MadeAt, StringComparison.Ordinal))
        {
            cause += " A new phase that sets something must start at the checkpoint's time or later.";
        }

        if (stored.Contains(PerTarget, StringComparison.Ordinal))
        {
            cause += " The matrix type decides whether postsynaptic variables are shared.";
        }

        return new(folder, 0, cause);
    }

    private static Dictionary<string, string> BySubject(ModelFact[] facts) =>
        facts.ToDictionary(fact => fact.Subject, fact => fact.Fact, StringComparer.OrdinalIgnoreCase);

    private static ModelFact ChoiceOf(Stimulus stimulus) =>
        new($"{Declared}the neurons of {stimulus}", $"checksum {stimulus.ChoiceHash:x16}");

    /// <summary>
    /// Arrays are stored by their place, so a model that has been edited under its old name must not take them.
    /// </summary>
    private static string StateOf(NetworkPart part) =>
        part switch
        {
            NeuronGroup group => string.Join(", ", group.State.Names),
            SparseConnection connection => string.Join("; ", StatesOf(connection)),
            _ => "",
        };

    private static IEnumerable<string> StatesOf(SparseConnection connection)
    {
        if (connection.Plasticity?.Layout is { } rule)
        {
            yield return $"{rule.PreTraces.Count} pre and {rule.PostTraces.Count} post traces, "
                + $"{rule.States.Count} states";
        }

        if (connection.Postsynaptic?.State is { } state)
        {
            yield return $"{string.Join(", ", state.Names)}, {state.PerNeuron} {PerTarget}";
        }
    }

    /// <summary>
    /// A later version of a model may have gained a parameter, which must not make older checkpoints foreign.
    /// </summary>
    private static bool AgreeWhereBothHaveValues(string mine, string theirs) =>
        theirs.Split(", ").All(mine.Split(", ").Contains);
}
