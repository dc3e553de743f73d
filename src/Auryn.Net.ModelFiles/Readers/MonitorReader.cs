namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[monitor]]</c> or a <c>[[checker]]</c>.</summary>
internal static class MonitorReader
{
    private static readonly string[] CommonKeys = ["type", "name", "source", "start", "stop"];

    public static NetworkMonitor AddMonitor(DeclaredModel model, Section section) =>
        Add(model, section, model.File.Catalog.Monitors);

    public static NetworkMonitor AddChecker(DeclaredModel model, Section section) =>
        Add(model, section, model.File.Catalog.Checkers);

    private static NetworkMonitor Add(DeclaredModel model, Section section, List<(string Name, MonitorType Type)> types)
    {
        IEnumerable<string> keysOfAnyType = types.SelectMany(entry => entry.Type.Keys);
        section.Allow([.. CommonKeys.Union(keysOfAnyType)]);
        MonitorType type = section.Required("type").OneOf(types);
        section.Allow([.. CommonKeys.Union(type.Keys)]);

        // A type that has such a key of its own gives it its own meaning.
        double? Limit(string key) => type.Keys.Contains(key) ? null : section[key]?.Number;
        NetworkMonitor monitor = type.Create(new(model, section));
        return model.Simulation.Add(monitor, Limit("start") ?? 0, Limit("stop") ?? double.PositiveInfinity);
    }
}
