namespace Auryn.Net;

/// <summary>Checks the first values of a neuron's variables and parameters, which may read each other.</summary>
internal static class FirstValues
{
    /// <summary>The values, each after those that it reads.</summary>
    public static OrderedDictionary<string, Initializer> InOrder(EquationNeuron model, NeuronNames names)
    {
        Dictionary<string, Initializer> given = names.Parameters.PerNeuron.ToDictionary(
            name => name,
            name => names.Parameters[name]
        );
        foreach ((string name, Initializer value) in model.State)
        {
            given[name] = value;
        }

        NameScope scope = names.NewScope();
        OrderedDictionary<string, Initializer> ordered = [];
        List<string> path = [];
        foreach (string name in given.Keys)
        {
            Visit(name);
        }

        return ordered;

        void Visit(string name)
        {
            if (ordered.ContainsKey(name) || !given.TryGetValue(name, out Initializer? value))
            {
                return;
            }

            if (path.Contains(name))
            {
                string cycle = string.Join(" -> ", path.SkipWhile(other => other != name).Append(name));
                throw NeuronNames.KeyError(name, value, $"'{name}' starts from its own value: {cycle}.");
            }

            Expr resolved = value.Syntax is null ? 0 : scope.Resolve(value.Syntax);
            if (resolved.Varies.HasFlag(Varies.PerStep) && names.Fixed.Contains(name))
            {
                string cause = $"'{name}' is drawn once, so it cannot follow the time. Make two parameters of it.";
                throw NeuronNames.KeyError(name, value, cause);
            }

            path.Add(name);
            resolved.Nodes().ForEach(node => Visit(node.Name ?? ""));
            path.Remove(name);
            ordered[name] = value;
        }
    }
}
