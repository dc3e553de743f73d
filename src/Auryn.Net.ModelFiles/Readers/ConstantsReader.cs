namespace Auryn.Net.ModelFiles;

/// <summary>Reads <c>[constants]</c>: numbers that any expression of the file may use by name.</summary>
internal static class ConstantsReader
{
    private static readonly string[] Reserved = ["t", "dt", "i", "j", "N", "xi", "w"];

    /// <summary>Works the constants out, each from those above it, and makes them known to all values.</summary>
    public static void Apply(Section root)
    {
        if (root["constants"] is not { } table)
        {
            return;
        }

        Dictionary<string, double> constants = [];
        Share(root.Values, constants);
        foreach (Value constant in table.Table.Values)
        {
            if (Reserved.Contains(constant.Key) || Units.Find(constant.Key) is not null)
            {
                throw constant.Origin.Error($"the name '{constant.Key}' has a meaning already. Choose another.");
            }

            constants[constant.Key] = constant.Number;
        }
    }

    private static void Share(IEnumerable<Value> values, Dictionary<string, double> constants)
    {
        foreach (Value value in values)
        {
            value.Constants = constants;
            Share((value.Content as Section)?.Values ?? value.Content as List<Value> ?? [], constants);
        }
    }
}
