using System.Collections;
using System.Reflection;

namespace Auryn.Net;

/// <summary>Tells which fields of a monitor a checkpoint can keep, and assigns them.</summary>
internal static class PlainFields
{
    private const BindingFlags Declared =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    public static IEnumerable<FieldInfo> Of(NetworkMonitor monitor) =>
        StateOf(monitor).Where(field => IsPlainData(field.FieldType));

    /// <summary>The fields that may hold state, but cannot be stored.</summary>
    public static IEnumerable<FieldInfo> Unstorable(NetworkMonitor monitor) => StateOf(monitor).Where(MayHideState);

    public static string NameOf(FieldInfo field) => $"{field.DeclaringType!.Name}.{field.Name}";

    public static bool IsOurs(Type type) => type.Assembly == typeof(NetworkMonitor).Assembly;

    /// <summary>Arrays and collections are filled in place, since the program may hold them too.</summary>
    public static void Assign(NetworkMonitor monitor, FieldInfo field, object? value)
    {
        object? present = field.GetValue(monitor);
        Type? collection = Array.Find(field.FieldType.GetInterfaces(), IsCollectionInterface);
        if (present is Array array && value is Array items && HaveOneShape(array, items))
        {
            Array.Copy(items, array, items.Length);
        }
        else if (present is not (null or Array) && value is not null && collection is not null)
        {
            MethodInfo refill = typeof(PlainFields).GetMethod(
                nameof(Refill),
                BindingFlags.Static | BindingFlags.NonPublic
            )!;
            refill.MakeGenericMethod(collection.GetGenericArguments()).Invoke(null, [present, value]);
        }
        else
        {
            field.SetValue(monitor, value);
        }
    }

    private static bool IsCollectionInterface(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(ICollection<>);

    private static bool HaveOneShape(Array one, Array other) =>
        Enumerable.Range(0, one.Rank).All(axis => one.GetLength(axis) == other.GetLength(axis));

    private static void Refill<T>(ICollection<T> collection, ICollection<T> items)
    {
        collection.Clear();
        foreach (T item in items)
        {
            collection.Add(item);
        }
    }

    private static IEnumerable<FieldInfo> StateOf(NetworkMonitor monitor)
    {
        for (Type type = monitor.GetType(); type != typeof(NetworkMonitor); type = type.BaseType!)
        {
            foreach (FieldInfo field in type.GetFields(Declared))
            {
                bool isConstant =
                    field.IsInitOnly && (field.FieldType.IsValueType || field.FieldType == typeof(string));

                // The captured arguments of our own monitors are settings, which a resumed run may change.
                bool isSetting = IsOurs(type) && field.IsDefined(typeof(CompilerGeneratedAttribute));
                if (!isConstant && !isSetting && !field.IsDefined(typeof(NonSerializedAttribute)))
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

    private static bool IsPlainData(Type type)
    {
        if (type.IsArray)
        {
            return type.GetArrayRank() <= 4 && IsPlainData(type.GetElementType()!);
        }

        if (type.IsGenericType && !type.IsEnum)
        {
            return IsPlainContainer(type) && type.GetGenericArguments().All(IsPlainData);
        }

        bool isNumber = type.IsPrimitive && type != typeof(nint) && type != typeof(nuint);
        return isNumber || type.IsEnum || type == typeof(string) || type == typeof(decimal);
    }

    private static bool IsPlainContainer(Type type)
    {
        bool isStandardCollection =
            type is { IsClass: true, IsNested: false, Namespace: "System.Collections.Generic" }
            && type.IsAssignableTo(typeof(IEnumerable));
        return isStandardCollection
            || Nullable.GetUnderlyingType(type) is not null
            || type.IsAssignableTo(typeof(ITuple));
    }
}
