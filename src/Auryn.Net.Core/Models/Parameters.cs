using System.Globalization;
using System.Reflection;

namespace Auryn.Net;

/// <summary>A parameter of a model, by its name in snake case.</summary>
internal readonly record struct ParameterValue(string Name, string Unit, float Value);

/// <summary>Reads and writes the parameters of any boxed model by name.</summary>
internal static class Parameters
{
    public static IEnumerable<ParameterValue> Of(object? model) =>
        Properties(model)
            .Select(property => new ParameterValue(
                Check.SnakeCase(property.Name),
                property.GetCustomAttribute<ParameterAttribute>()!.Unit,
                (float)property.GetValue(model)!
            ));

    public static float Get(object? model, string name) => (float)Find(model, name).GetValue(model)!;

    /// <summary>A copy of the model with one parameter changed.</summary>
    public static TModel With<TModel>(TModel? model, string name, double value)
        where TModel : class
    {
        PropertyInfo property = Find(model, name);
        TModel copy = Copy(model!);
        property.SetValue(copy, (float)Check.Finite(value, name));
        return copy;
    }

    /// <summary>A box of its own, so that preparing it leaves the caller's untouched.</summary>
    public static TModel Copy<TModel>(TModel model)
        where TModel : class => (TModel)RuntimeHelpers.GetObjectValue(model);

    public static string Describe(object? model) =>
        string.Join(
            ", ",
            Of(model)
                .Select(parameter => $"{parameter.Name} = {parameter.Value.ToString(CultureInfo.InvariantCulture)}")
        );

    /// <summary>Refuses a model that an engine could not copy, or that lacks a value.</summary>
    public static void Validate(object model)
    {
        Type type = model.GetType();
        Check.That(
            type.IsValueType && HoldsOnlyNumbers(type),
            $"{type.Name} must be a struct that holds only numbers, since engines copy it to where it runs."
        );
        foreach ((string name, _, float value) in Of(model))
        {
            Check.That(!float.IsNaN(value), $"{type.Name} needs a value for its parameter '{name}'.");
            Check.Finite(value, name);
        }
    }

    private static bool HoldsOnlyNumbers(Type type) =>
        type.IsPrimitive
        || type.IsEnum
        || (
            type.IsValueType
            && type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic)
                .All(field => HoldsOnlyNumbers(field.FieldType))
        );

    private static PropertyInfo Find(object? model, string name) =>
        Properties(model)
            .FirstOrDefault(property => Check.SnakeCase(property.Name).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw Check.Unknown("parameter", name, Of(model).Select(parameter => parameter.Name));

    private static IEnumerable<PropertyInfo> Properties(object? model)
    {
        PropertyInfo[] all = model?.GetType().GetProperties() ?? [];
        foreach (PropertyInfo property in all.Where(property => property.IsDefined(typeof(ParameterAttribute))))
        {
            if (property.PropertyType != typeof(float) || !property.CanWrite)
            {
                string name = $"{property.DeclaringType!.Name}.{property.Name}";
                throw new InputException($"The parameter {name} must be a float with a set or init accessor.");
            }

            yield return property;
        }
    }
}
