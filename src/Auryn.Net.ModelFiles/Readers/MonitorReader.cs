namespace Auryn.Net.ModelFiles;

/// <summary>Reads a <c>[[monitor]]</c> or a <c>[[checker]]</c>.</summary>
internal static class MonitorReader
{
    private static readonly string[] CommonKeys = ["type", "name", "source"];

    public static NetworkMonitor ReadMonitor(DeclaredModel model, Section section) =>
        Read(model, section, model.File.Catalog.Monitors);

    public static NetworkMonitor ReadChecker(DeclaredModel model, Section section) =>
        Read(model, section, model.File.Catalog.Checkers);

    private static NetworkMonitor Read(
        DeclaredModel model,
        Section section,
        List<(string Name, MonitorType Type)> types
    )
    {
        IEnumerable<string> keysOfAnyType = types.SelectMany(entry => entry.Type.Keys).Distinct();
        section.Allow([.. CommonKeys, .. keysOfAnyType]);
        MonitorType type = section.Required("type").OneOf(types);
        section.Allow([.. CommonKeys, .. type.Keys]);
        return type.Create(new(model, section));
    }
}
