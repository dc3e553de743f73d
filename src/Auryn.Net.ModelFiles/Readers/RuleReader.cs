namespace Auryn.Net.ModelFiles;

/// <summary>Reads a connection's rule, which may be a <c>[rule.NAME]</c> of the file, and its signals.</summary>
internal static class RuleReader
{
    private static readonly string[] StatementKeys = ["on_pre", "on_post", "after_pre", "after_post", "on_interval"];

    public static string[] Keys => ["params", "state", "equations", "transmit", "interval", .. StatementKeys];

    /// <summary>Its names can be checked only with a connection's target and signals, but it may have none.</summary>
    public static void CheckSyntax(Value definition)
    {
        Section table = definition.Table.Allow(Keys);
        LineParser.Equations(table["equations"]?.Formula);
        foreach (string key in StatementKeys)
        {
            LineParser.Statements(table[key]?.Formula);
        }
    }

    /// <summary>A rule of the file hides a built-in one of its name.</summary>
    public static ILearningRule? Read(DeclaredModel model, Section connection)
    {
        Value? name = connection["rule"];
        if (name is not null && model.File.Root["rule"]?.Table[name.Text] is { } definition)
        {
            return FromText(model, definition, connection);
        }

        // The file's own are listed too, so that an error can offer them.
        var ofFile = model.File.Rules.Select(rule => (rule.Key, (ILearningRule?)null));
        ILearningRule? named = name?.OneOf(ofFile.Concat(model.File.Catalog.Rules));
        return named is ITextModel
            ? model.Equations.WithParameters(named, connection)
            : named.WithParameters(connection);
    }

    public static Dictionary<string, RateSignal> ReadSignals(DeclaredModel model, Section connection) =>
        (connection["signals"]?.Table.Values ?? []).ToDictionary(
            signal => signal.Key,
            signal => ReadSignal(model, signal.Table)
        );

    private static EquationRule FromText(DeclaredModel model, Value definition, Section connection)
    {
        Section table = definition.Table;
        var rule = new EquationRule(definition.Key)
        {
            Equations = table["equations"]?.Formula,
            Transmit = table["transmit"]?.Formula,
            OnPre = table["on_pre"]?.Formula,
            OnPost = table["on_post"]?.Formula,
            AfterPre = table["after_pre"]?.Formula,
            AfterPost = table["after_post"]?.Formula,
            Interval = table["interval"]?.Formula,
            OnInterval = table["on_interval"]?.Formula,
        };
        model.Equations.ReadParameters(rule.Parameters, rule.Series, table, connection);
        foreach (Value variable in table["state"]?.Table.Values ?? [])
        {
            rule.State[variable.Key] = variable.ToInitializer();
        }

        return rule;
    }

    private static RateSignal ReadSignal(DeclaredModel model, Section table)
    {
        table.Allow("rate_of", "tau", "initial");
        SpikingGroup group = model.Group(table.Required("rate_of") with { Key = "group" });
        return new(group, table.Required("tau").Number, table["initial"]?.Number ?? 0);
    }
}
