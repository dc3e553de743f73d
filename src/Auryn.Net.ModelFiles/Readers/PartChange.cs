namespace Auryn.Net.ModelFiles;

/// <summary>What one phase sets of one part.</summary>
/// <param name="Part">The group, connection or stimulus.</param>
/// <param name="Declaration">The table that declared it.</param>
/// <param name="Keys">
/// A table with a connection's own keys, and with the tables <c>params</c>, <c>state</c>, <c>postsynaptic</c> (its
/// state) and <c>input</c> (what an input group reads and when).
/// </param>
internal sealed record PartChange(NetworkPart Part, Section Declaration, Value Keys)
{
    public bool IsOfInputGroup =>
        Part is SpikingGroup
        && ModelCatalog.InputGroups.Contains(Declaration.Required("model").Text, StringComparer.OrdinalIgnoreCase);

    public bool? Learning => Keys.Table["learning"]?.Flag;

    /// <summary>Makes the change, but for <c>input</c>, which the simulation knows of in advance.</summary>
    public void Apply(DeclaredModel model)
    {
        Section keys = Keys.Table;
        if (keys["params"] is not null)
        {
            Keys.Blame(() => Part.Replace(Part.Model!.WithParameters(keys)));
        }

        if (Part is NeuronGroup group)
        {
            keys["state"].Apply(group.State, group.Size);
        }
        else if (Part is SparseConnection connection)
        {
            keys["postsynaptic"]?.Apply(connection.PostsynapticState, connection.Target.Size);
            EditWeights(model, keys, connection);
            connection.Learning = Learning ?? connection.Learning;
        }
    }

    /// <summary>Sets the state and weights of stand-ins that are never built, which refuse what is wrong.</summary>
    public void Rehearse(DeclaredModel model)
    {
        using var stage = new Simulation(new() { Dt = Part.Network.Dt });
        if (Part is NeuronGroup group && Keys.Table["state"] is { } state)
        {
            state.Apply(stage.AddNeurons(group.Name, group.Size, (INeuronModel)group.Model!).State, group.Size);
        }
        else if (Part is SparseConnection connection)
        {
            _ = Learning;
            RehearseEdits(model, stage, connection);
            foreach (Value variable in Keys.Table["postsynaptic"]?.Table.Values ?? [])
            {
                variable.Blame(() => RequireSettable(variable, connection));
            }
        }
    }

    /// <summary>Whether the <c>synapses</c> exist shows only in the network that has been built.</summary>
    public void RequireSynapses()
    {
        foreach (Value synapse in Keys.Table.Each("synapses"))
        {
            synapse.Blame(() => WeightEdits.RequireSettable(synapse.List, (SparseConnection)Part));
        }
    }

    public override string ToString() => $"{Part.Name} = {Keys}";

    private static void EditWeights(DeclaredModel model, Section keys, SparseConnection connection)
    {
        keys["weight"]?.Blame(() => connection.SetWeights(keys.Required("weight").ToInitializer()));
        WeightEdits.Apply(model, keys, connection);
    }

    private static void RequireSettable(Value variable, SparseConnection connection)
    {
        StateTable table = connection.PostsynapticState;
        bool isShared = table.IndexOf(variable.Key) >= table.PerNeuron;
        bool isConstant = variable.Content is not List<Value> && variable.ToInitializer().Value is not null;
        Check.That(isConstant || !isShared, $"The matrix type shares '{variable.Key}', so it takes one constant.");
        if (variable.Content is List<Value> values)
        {
            Check.That(values.Count == connection.Target.Size, $"'{variable.Key}' must list a value for each target.");
            values.ForEach(value => Check.Finite(value.Number, variable.Key));
        }
    }

    private void RehearseEdits(DeclaredModel model, Simulation stage, SparseConnection connection)
    {
        var silent = new Poisson { Rate = 0 };
        NeuronGroup source = stage.AddNeurons("source", connection.Source.Size, silent);
        NeuronGroup target = stage.AddNeurons("target", connection.Target.Size, silent);
        var options = new ConnectionOptions { TargetVariable = "gain", Matrix = connection.Store.Builder.Type };
        var edits = new Section(Keys.Origin, "'set'");
        Keys.Table.Values.ToList().ForEach(edits.Set);
        edits.Remove("synapses");
        EditWeights(model, edits, stage.Connect(connection.Name, source, target, options));
        foreach (Value synapse in Keys.Table.Each("synapses"))
        {
            synapse.Blame(() => WeightEdits.RequireWellFormed(synapse.List, connection));
        }
    }
}
