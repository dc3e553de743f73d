using System.Globalization;
using System.Reflection;

namespace Auryn.Net;

/// <summary>A parameter of a model, by its name in snake case.</summary>
internal readonly record struct ParameterValue(string Name, string Unit, float Value)
{
    /// <summary>Equations keep their parameters in double precision.</summary>
    public double Exact { get; init; } = Value;
}

/// <summary>Reads and writes the parameters of any boxed model by name.</summary>
internal static class Parameters
{
    public static IEnumerable<ParameterValue> Of(object? model) =>
        model is ITextModel { Given: var given }
            ? given.Numbers.Select(name => new ParameterValue(name, "", Get(model, name))
            {
                Exact = given.NumberOf(name),
            })
            : Properties(model)
                .Select(property => new ParameterValue(
                    Check.SnakeCase(property.Name),
                    property.GetCustomAttribute<ParameterAttribute>()!.Unit,
                    (float)property.GetValue(model)!
                ));

    /// <summary>Also those of a model in equations that are not one number.</summary>
    public static IEnumerable<string> NamesOf(object? model) =>
        (model as ITextModel)?.Given.Names ?? Of(model).Select(parameter => parameter.Name);

    public static float Get(object? model, string name) =>
        model is ITextModel { Given: var given }
            ? (float)given.NumberOf(given.Find(name))
            : (float)Find(model, name).GetValue(model)!;

    /// <summary>What a model is called in messages and checkpoints.</summary>
    public static string NameOf(object model) => (model as ITextModel)?.Name ?? model.GetType().Name;

    /// <summary>The boxed struct that an engine runs for a prepared model.</summary>
    public static object CodeOf(object model) => (model as ITextModel)?.Code ?? model;

    /// <summary>A copy of the model with one parameter changed.</summary>
    public static TModel With<TModel>(TModel? model, string name, double value)
        where TModel : class
    {
        if (model is ITextModel text)
        {
            return (TModel)text.With(text.Given.With(name, Check.Finite(value, name)));
        }

        PropertyInfo property = Find(model, name);
        TModel copy = Copy(model!);
        property.SetValue(copy, (float)Check.Finite(value, name));
        return copy;
    }

    /// <summary>A box of its own, so that preparing it leaves the caller's untouched.</summary>
    public static TModel Copy<TModel>(TModel model)
        where TModel : class =>
        (TModel)(model is ITextModel text ? text.With(text.Given) : RuntimeHelpers.GetObjectValue(model));

    public static string Describe(object? model) =>
        string.Join(
            ", ",
            model is ITextModel { Given: var given }
                ? given.Names.Select(given.Describe)
                : Of(model)
                    .Select(parameter => $"{parameter.Name} = {parameter.Value.ToString(CultureInfo.InvariantCulture)}")
        );

    /// <summary>Refuses a model that an engine could not copy, or that lacks a value.</summary>
    public static void Validate(object model)
    {
        if (model is ITextModel)
        {
            return;
        }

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
