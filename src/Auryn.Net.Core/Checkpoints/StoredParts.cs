namespace Auryn.Net;

/// <summary>Tells the parts that a checkpoint holds from those that a model has gained since.</summary>
internal sealed class StoredParts(IEnumerable<ModelFact> facts)
{
    private readonly HashSet<string> subjects = new(
        facts.Select(fact => fact.Subject),
        StringComparer.OrdinalIgnoreCase
    );

    public bool Knows(string subject) => subjects.Contains(subject);

    public bool Holds(NetworkPart part) => Knows(part.ToString());
}
