namespace Auryn.Net;

/// <summary>
/// What expressions mean for the neurons of one table: first values that read ids, parameters and variables, and the
/// columns that a model in equations derives from its parameters.
/// </summary>
internal sealed class TableExpressions(StateTable table, Partition neurons)
{
    private bool isStale = true;

    /// <summary>The table's model, if that is written as equations.</summary>
    public CompiledNeuron? Compiled { get; private set; }

    /// <summary>The columns after the named ones. Their number is settled when the table is allocated.</summary>
    public int DerivedColumns { get; private set; }

    /// <summary>Takes over a model, or throws before changing anything.</summary>
    public void Use(CompiledNeuron compiled, bool isAllocated)
    {
        Check.That(
            !isAllocated || compiled.DerivedColumns <= DerivedColumns,
            "This change needs more values per neuron than the group has. Declare it with such a parameter."
        );
        foreach ((string name, Initializer value) in compiled.Equations.Starts)
        {
            RequireFit(name, value);
        }

        Compiled = compiled;
        DerivedColumns = Math.Max(DerivedColumns, compiled.DerivedColumns);
        isStale = true;
    }

    public bool IsParameter(int variable) => Compiled?.Equations.Names.Fixed.Contains(table.Names[variable]) ?? false;

    public void NoteChangeOf(int variable) => isStale |= IsParameter(variable);

    /// <summary>An initialiser whose index is a global id.</summary>
    public Initializer Bind(string variable, Initializer value)
    {
        RequireFit(variable, value);
        return value.Syntax is null ? value : value.For(Compiled?.Equations.Names.NewScope() ?? PlainScope(), ValueOf);
    }

    /// <summary>Works out the derived columns, if a parameter has changed.</summary>
    public void Derive()
    {
        if (!isStale || Compiled is not { DerivedColumns: > 0 } compiled)
        {
            return;
        }

        Func<Func<string, double>, double[]> derive = compiled.Deriver();
        float[][] columns = [.. Enumerable.Range(0, compiled.DerivedColumns).Select(_ => new float[table.Padded])];
        for (int local = 0; local < neurons.Count; local++)
        {
            int id = neurons.Global(local);
            foreach (
                (float[] column, double value) in columns.Zip(
                    derive(name => name == "i" ? id : (double)table[name, id])
                )
            )
            {
                column[local] = (float)value;
            }
        }

        foreach ((int index, float[] column) in columns.Index())
        {
            column.CopyTo(table.Values.Write((long)(table.Names.Count + index) * table.Stride, table.Padded));
        }

        isStale = false;
    }

    private void RequireFit(string variable, Initializer value)
    {
        if (value.Count is int count && count != neurons.Size)
        {
            throw new InputException($"'{variable}' lists {count} values, but there are {neurons.Size} neurons.")
            {
                Parameter = variable,
            };
        }
    }

    private NameScope PlainScope()
    {
        var scope = new NameScope();
        foreach (ParameterValue parameter in Parameters.Of((table.Owner as NeuronGroup)?.Model))
        {
            scope.Define(parameter.Name, parameter.Value);
        }

        foreach (string name in table.Names.Append("i"))
        {
            scope.Define(name, Expr.Symbol(name, Varies.PerNeuron));
        }

        return scope.Define("N", neurons.Size);
    }

    private double ValueOf(Expr symbol, ulong id) =>
        symbol switch
        {
            { Varies: Varies.Never } => Compiled!.ValueOf(symbol),
            { Varies: Varies.PerStep } => table.Owner.Network.Clock * table.Owner.Network.Dt,
            { Name: "i" } => id,
            _ => (double)table[symbol.Name!, (int)id],
        };
}
