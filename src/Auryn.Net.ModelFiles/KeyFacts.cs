namespace Auryn.Net.ModelFiles;

/// <summary>Has the ranks compare every key of their model files, whatever the spelling and the comments.</summary>
internal static class KeyFacts
{
    public static void Share(ModelFile file, SharedFacts facts)
    {
        if (!facts.AreCompared)
        {
            return;
        }

        foreach (Value top in file.Root.Values)
        {
            string kind = top.Key.ToLowerInvariant();
            if (top.Content is not List<Value> tables)
            {
                Share(top, $"[{kind}]", facts);
                continue;
            }

            foreach ((int at, Value table) in tables.Index())
            {
                string name = (table.Content as Section)?["name"] is { Content: string text } ? $" ('{text}')" : "";
                Share(table, $"{kind} {at + 1}{name}", facts);
            }
        }
    }

    private static void Share(Value value, string place, SharedFacts facts)
    {
        if (value.Content is not Section table)
        {
            facts.Set(place, value.ToString());
            return;
        }

        // The simulation compares these by their values, which a file may leave to the default.
        static bool IsCompared(Value key) => key.Key.ToLowerInvariant() is "seed" or "dt";
        foreach (Value key in table.Values.Where(key => !IsCompared(key)))
        {
            facts.Set($"'{key.Key.ToLowerInvariant()}' of {place}", key.ToString());
        }
    }
}
