namespace Auryn.Net;

/// <summary>Finds parts by name, without regard to case, in a list that only grows.</summary>
internal sealed class PartIndex(IReadOnlyList<NetworkPart> parts)
{
    private readonly Dictionary<string, NetworkPart> byName = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Names => parts.Select(part => part.Name);

    public NetworkPart? Find(string name)
    {
        while (byName.Count < parts.Count)
        {
            NetworkPart next = parts[byName.Count];
            byName.Add(next.Name, next);
        }

        return byName.GetValueOrDefault(name);
    }
}
