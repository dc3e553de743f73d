namespace Auryn.Net;

/// <summary>Works out what a list of statements leaves in each variable, in terms of the values before it.</summary>
internal static class Assignments
{
    /// <param name="statements">The statements. One may set a name of its own, if a later one reads it.</param>
    /// <param name="scope">Its variables are symbols of their own names.</param>
    /// <param name="writable">The variables that may be set here.</param>
    /// <returns>The last value of each variable that is set.</returns>
    public static OrderedDictionary<string, Expr> Run(
        IReadOnlyList<Statement> statements,
        NameScope scope,
        IReadOnlyCollection<string> writable
    )
    {
        OrderedDictionary<string, Expr> variables = [];
        Dictionary<string, Expr> temporaries = [];
        Func<string, Expr?>? fallback = scope.Fallback;
        scope.Fallback = name => temporaries.ContainsKey(name) ? Temporary(name) : fallback?.Invoke(name);
        foreach ((int at, Statement statement) in statements.Index())
        {
            bool isVariable = writable.Contains(statement.Name);
            if (!isVariable && (scope.Has(statement.Name) || !IsRead(statement.Name, statements.Skip(at + 1))))
            {
                throw CannotSet(statement, scope, writable);
            }

            Expr value = scope.Resolve(statement.Value).Replace(ValueNow).WithinLimit(statement.Place);
            IDictionary<string, Expr> store = isVariable ? variables : temporaries;
            store[statement.Name] = value;
        }

        scope.Fallback = fallback;
        return variables;

        Expr? ValueNow(Expr leaf) =>
            leaf.Name is { } name ? variables.GetValueOrDefault(name) ?? temporaries.GetValueOrDefault(name) : null;
    }

    private static Expr Temporary(string name) => Expr.Symbol(name, Varies.InLanes);

    private static bool IsRead(string name, IEnumerable<Statement> statements) =>
        statements.Any(statement => statement.Value.Nodes().Exists(node => node.Name == name));

    private static InputException CannotSet(Statement statement, NameScope scope, IReadOnlyCollection<string> writable)
    {
        string those = writable.Count > 0 ? string.Join(", ", writable) : "none";
        return statement.Place.Error(
            scope.Has(statement.Name)
                ? $"'{statement.Name}' cannot be set here. The variables that can: {those}."
                : Check.UnknownText("variable", statement.Name, writable)
        );
    }
}
