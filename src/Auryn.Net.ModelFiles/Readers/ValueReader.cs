namespace Auryn.Net.ModelFiles;

/// <summary>Reads the tables <c>params</c> and <c>state</c>.</summary>
internal static class ValueReader
{
    /// <summary>A model with the values of a section's <c>params</c>.</summary>
    public static TModel WithParameters<TModel>(this TModel model, Section section)
        where TModel : class?
    {
        section["params"]?.Table.RefuseTwins();
        foreach (Value value in section["params"]?.Table.Values ?? [])
        {
            model = value.Blame(() => (TModel)Parameters.With<object>(model, value.Key, value.Number));
        }

        return model;
    }

    /// <summary>Sets variables from a table of numbers, initialisers, or lists with a value for each neuron.</summary>
    public static void Apply(this Value? state, StateTable table, int size)
    {
        foreach (Value variable in state?.Table.Values ?? [])
        {
            variable.Blame(() => SetVariable(variable, table, size));
        }
    }

    private static void SetVariable(Value variable, StateTable table, int size)
    {
        if (variable.Content is not List<Value> values)
        {
            table.Set(variable.Key, variable.ToInitializer());
            return;
        }

        Check.That(
            values.Count == size,
            $"'{variable.Key}' lists {values.Count} values, but there are {size} neurons."
        );
        for (int neuron = 0; neuron < size; neuron++)
        {
            table[variable.Key, neuron] = (float)values[neuron].Number;
        }
    }
}
