using System.Reflection;
using MessagePack;

namespace Auryn.Net;

/// <summary>Stores the fields of any monitor, so that users' own need no code for checkpoints.</summary>
internal static class MonitorFields
{
    /// <summary>Each monitor's label, made unique, with the clock of its last sample and its fields by name.</summary>
    public static (string Label, long LastSample, Dictionary<string, byte[]> Fields)[] Save(IReadOnlyList<NetworkMonitor> monitors) =>
        [.. Labelled(monitors).Select(entry => (entry.Label, entry.Monitor.LastSample, FieldsOf(entry.Monitor)
            .ToDictionary(NameOf, field => MessagePackSerializer.Serialize(field.FieldType, field.GetValue(entry.Monitor)))))];

    /// <summary>A monitor that the checkpoint does not know starts afresh.</summary>
    public static void Restore(IReadOnlyList<NetworkMonitor> monitors, (string Label, long LastSample, Dictionary<string, byte[]> Fields)[] stored)
    {
        foreach ((NetworkMonitor monitor, long lastSample, Dictionary<string, byte[]> fields) in
            Labelled(monitors).Join(stored, entry => entry.Label, entry => entry.Label, (now, then) => (now.Monitor, then.LastSample, then.Fields)))
        {
            monitor.LastSample = lastSample;
            foreach (FieldInfo field in FieldsOf(monitor).Where(field => fields.ContainsKey(NameOf(field))))
            {
                field.SetValue(monitor, MessagePackSerializer.Deserialize(field.FieldType, fields[NameOf(field)]));
            }
        }
    }

    private static IEnumerable<(string Label, NetworkMonitor Monitor)> Labelled(IReadOnlyList<NetworkMonitor> monitors) =>
        monitors.GroupBy(monitor => monitor.Label).SelectMany(alike => alike.Select((monitor, index) => ($"{alike.Key} #{index}", monitor)));

    private static string NameOf(FieldInfo field) => $"{field.DeclaringType!.Name}.{field.Name}";

    private static IEnumerable<FieldInfo> FieldsOf(NetworkMonitor monitor)
    {
        for (Type type = monitor.GetType(); type != typeof(NetworkMonitor); type = type.BaseType!)
        {
            foreach (FieldInfo field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly))
            {
                // The captured arguments of our own monitors are settings, which a resumed run may change.
                bool isSetting = (field.IsInitOnly && (field.FieldType.IsValueType || field.FieldType == typeof(string)))
                    || (type.Assembly == typeof(NetworkMonitor).Assembly && field.IsDefined(typeof(CompilerGeneratedAttribute)));
                if (!isSetting && !field.IsDefined(typeof(NonSerializedAttribute)) && IsPlainData(field.FieldType))
                {
                    yield return field;
                }
            }
        }
    }

    private static bool IsPlainData(Type type) => (type.IsPrimitive && type != typeof(nint) && type != typeof(nuint)) || type.IsEnum || type == typeof(string) || type == typeof(decimal)
        || (type.IsArray && IsPlainData(type.GetElementType()!))
        || (type.IsGenericType && type.GetGenericArguments().All(IsPlainData)
            && (Nullable.GetUnderlyingType(type) is not null || type.IsAssignableTo(typeof(ITuple)) || (type.IsClass && type.Namespace == "System.Collections.Generic")));
}
