using System.Reflection;
using MessagePack;

namespace Auryn.Net;

/// <summary>Stores the fields of any monitor, so that users' own need no code for checkpoints.</summary>
internal sealed class MonitorFields(IReadOnlyList<NetworkMonitor> monitors, ILogger log)
{
    private readonly Dictionary<NetworkMonitor, Dictionary<string, byte[]>> declared = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly HashSet<FieldInfo> reported = [];

    /// <summary>The monitors that the resumed checkpoint did not know.</summary>
    public List<NetworkMonitor> Gained { get; } = [];

    /// <summary>
    /// Notes how a user's monitor starts. A field that stays so is a setting, which a resumed run may change.
    /// </summary>
    public void NoteDeclared(NetworkMonitor monitor)
    {
        if (!PlainFields.IsOurs(monitor.GetType()))
        {
            declared[monitor] = ValuesOf(monitor);
        }
    }

    public StoredMonitor[] Save()
    {
        foreach (FieldInfo field in declared.Keys.SelectMany(PlainFields.Unstorable))
        {
            if (reported.Add(field))
            {
                log.Warn(
                    $"Checkpoints do not keep {PlainFields.NameOf(field)}, which is not plain data. "
                        + "Use numbers, strings, tuples and collections of them, or mark it [NonSerialized]."
                );
            }
        }

        List<StoredMonitor> stored = [];
        foreach ((string label, NetworkMonitor monitor) in Labelled())
        {
            stored.Add(new(label, monitor.LastSample, ChangedValuesOf(monitor)));
        }

        return [.. stored];
    }

    /// <summary>A monitor that the checkpoint does not know starts afresh.</summary>
    public void Restore(string folder, StoredMonitor[] stored)
    {
        var labels = new Respelling(Labelled().Select(entry => entry.Label));
        ILookup<string, StoredMonitor> byLabel = stored.ToLookup(monitor => labels.Of(monitor.Label));
        foreach ((string label, NetworkMonitor monitor) in Labelled())
        {
            if (byLabel[label].FirstOrDefault() is { } earlier)
            {
                Restore(folder, monitor, earlier);
            }
            else
            {
                Gained.Add(monitor);
            }
        }
    }

    private static void Restore(string folder, NetworkMonitor monitor, StoredMonitor earlier)
    {
        monitor.LastSample = earlier.LastSample;
        foreach (FieldInfo field in PlainFields.Of(monitor))
        {
            string name = PlainFields.NameOf(field);
            if (!earlier.Fields.TryGetValue(name, out byte[]? bytes))
            {
                continue;
            }

            try
            {
                PlainFields.Assign(monitor, field, MessagePackSerializer.Deserialize(field.FieldType, bytes));
            }
            catch (MessagePackSerializationException error)
            {
                string cause = $"the checkpoint is of a different model: {name} had another type.";
                throw new InputException(folder, 0, cause, error);
            }
        }
    }

    private static Dictionary<string, byte[]> ValuesOf(NetworkMonitor monitor)
    {
        byte[] Serialize(FieldInfo field) => MessagePackSerializer.Serialize(field.FieldType, field.GetValue(monitor));
        return PlainFields.Of(monitor).ToDictionary(PlainFields.NameOf, Serialize);
    }

    private Dictionary<string, byte[]> ChangedValuesOf(NetworkMonitor monitor)
    {
        Dictionary<string, byte[]> values = ValuesOf(monitor);
        if (!declared.TryGetValue(monitor, out Dictionary<string, byte[]>? first))
        {
            return values;
        }

        return values.Where(field => !first[field.Key].SequenceEqual(field.Value)).ToDictionary();
    }

    private IEnumerable<(string Label, NetworkMonitor Monitor)> Labelled() =>
        monitors
            .GroupBy(monitor => monitor.Label)
            .SelectMany(alike => alike.Select((monitor, index) => ($"{alike.Key} #{index}", monitor)));
}
