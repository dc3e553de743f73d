using System.Collections;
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

    /// <summary>
    /// Notes how a user's monitor starts. A field that stays so is a setting, which a resumed run may change.
    /// </summary>
    public void NoteDeclared(NetworkMonitor monitor)
    {
        if (!IsOurs(monitor.GetType()))
        {
            declared[monitor] = ValuesOf(monitor);
        }
    }

    /// <summary>Each monitor's label, made unique, with the clock of its last sample and its fields by name.</summary>
    public (string Label, long LastSample, Dictionary<string, byte[]> Fields)[] Save()
    {
        foreach (
            FieldInfo field in declared
                .Keys.SelectMany(FieldsOf)
                .Where(field => MayHideState(field) && reported.Add(field))
        )
        {
            log.Warn(
                $"Checkpoints do not keep {NameOf(field)}, which is not plain data. Use numbers, strings, tuples and collections of them, or mark it [NonSerialized]."
            );
        }

        return
        [
            .. Labelled()
                .Select(entry =>
                    (
                        entry.Label,
                        entry.Monitor.LastSample,
                        ValuesOf(entry.Monitor)
                            .Where(field =>
                                !(
                                    declared.TryGetValue(entry.Monitor, out Dictionary<string, byte[]>? first)
                                    && first[field.Key].SequenceEqual(field.Value)
                                )
                            )
                            .ToDictionary()
                    )
                ),
        ];
    }

    /// <summary>A monitor that the checkpoint does not know starts afresh.</summary>
    public void Restore(string folder, (string Label, long LastSample, Dictionary<string, byte[]> Fields)[] stored)
    {
        foreach (
            (NetworkMonitor monitor, long lastSample, Dictionary<string, byte[]> fields) in Labelled()
                .Join(
                    stored,
                    entry => entry.Label,
                    entry => entry.Label,
                    (now, then) => (now.Monitor, then.LastSample, then.Fields)
                )
        )
        {
            monitor.LastSample = lastSample;
            foreach (
                FieldInfo field in FieldsOf(monitor)
                    .Where(field => IsPlainData(field.FieldType) && fields.ContainsKey(NameOf(field)))
            )
            {
                try
                {
                    Assign(monitor, field, MessagePackSerializer.Deserialize(field.FieldType, fields[NameOf(field)]));
                }
                catch (MessagePackSerializationException error)
                {
                    throw new InputException(
                        folder,
                        0,
                        $"the checkpoint is of a different model: {NameOf(field)} had another type.",
                        error
                    );
                }
            }
        }
    }

    /// <summary>Arrays and collections are filled in place, since the program may hold them too.</summary>
    private static void Assign(NetworkMonitor monitor, FieldInfo field, object? value)
    {
        object? present = field.GetValue(monitor);
        Type? collection = Array.Find(field.FieldType.GetInterfaces(), type =>
            type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ICollection<>)
        );
        if (
            present is Array array
            && value is Array items
            && Enumerable.Range(0, array.Rank).All(axis => array.GetLength(axis) == items.GetLength(axis))
        )
        {
            Array.Copy(items, array, items.Length);
        }
        else if (present is not (null or Array) && value is not null && collection is not null)
        {
            typeof(MonitorFields)
                .GetMethod(nameof(Refill), BindingFlags.Static | BindingFlags.NonPublic)!
                .MakeGenericMethod(collection.GetGenericArguments())
                .Invoke(null, [present, value]);
        }
        else
        {
            field.SetValue(monitor, value);
        }
    }

    private static void Refill<T>(ICollection<T> collection, ICollection<T> items)
    {
        collection.Clear();
        foreach (T item in items)
        {
            collection.Add(item);
        }
    }

    private static Dictionary<string, byte[]> ValuesOf(NetworkMonitor monitor) =>
        FieldsOf(monitor)
            .Where(field => IsPlainData(field.FieldType))
            .ToDictionary(NameOf, field => MessagePackSerializer.Serialize(field.FieldType, field.GetValue(monitor)));

    private static string NameOf(FieldInfo field) => $"{field.DeclaringType!.Name}.{field.Name}";

    private static bool IsOurs(Type type) => type.Assembly == typeof(NetworkMonitor).Assembly;

    private static IEnumerable<FieldInfo> FieldsOf(NetworkMonitor monitor)
    {
        for (Type type = monitor.GetType(); type != typeof(NetworkMonitor); type = type.BaseType!)
        {
            foreach (
                FieldInfo field in type.GetFields(
                    BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly
                )
            )
            {
                // The captured arguments of our own monitors are settings, which a resumed run may change.
                bool isSetting =
                    (field.IsInitOnly && (field.FieldType.IsValueType || field.FieldType == typeof(string)))
                    || (IsOurs(type) && field.IsDefined(typeof(CompilerGeneratedAttribute)));
                if (!isSetting && !field.IsDefined(typeof(NonSerializedAttribute)))
                {
                    yield return field;
                }
            }
        }
    }

    private static bool MayHideState(FieldInfo field) =>
        !IsPlainData(field.FieldType)
        && !RefersToNetwork(field.FieldType)
        && !field.FieldType.IsAssignableTo(typeof(Delegate));

    private static bool RefersToNetwork(Type type) =>
        (IsOurs(type) && type.IsClass && !type.IsArray)
        || (type.IsArray && RefersToNetwork(type.GetElementType()!))
        || type.GetGenericArguments().Any(RefersToNetwork);

    private static bool IsPlainData(Type type) =>
        (type.IsPrimitive && type != typeof(nint) && type != typeof(nuint))
        || type.IsEnum
        || type == typeof(string)
        || type == typeof(decimal)
        || (type.IsArray && type.GetArrayRank() <= 4 && IsPlainData(type.GetElementType()!))
        || (
            type.IsGenericType
            && type.GetGenericArguments().All(IsPlainData)
            && (
                Nullable.GetUnderlyingType(type) is not null
                || type.IsAssignableTo(typeof(ITuple))
                || (
                    type is { IsClass: true, IsNested: false, Namespace: "System.Collections.Generic" }
                    && type.IsAssignableTo(typeof(IEnumerable))
                )
            )
        );

    private IEnumerable<(string Label, NetworkMonitor Monitor)> Labelled() =>
        monitors
            .GroupBy(monitor => monitor.Label)
            .SelectMany(alike => alike.Select((monitor, index) => ($"{alike.Key} #{index}", monitor)));
}
