namespace Auryn.Net;

/// <summary>Finds a connection's synaptic states by name.</summary>
internal static class SynapseVariables
{
    /// <summary>The index of <c>w</c>, of a name that the rule gives, or of <c>state1</c> and so on.</summary>
    public static int StateNamed(this SparseConnection connection, string variable)
    {
        List<StateShape>? states = connection.Plasticity?.Layout.States;
        string[] names = [.. states?.Select((state, at) => state.Name ?? $"state{at}") ?? ["w"]];

        // Case counts only where it tells two variables apart.
        int index = names.Contains(variable)
            ? Array.IndexOf(names, variable)
            : Array.FindIndex(names, name => name.Equals(variable, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new InputException(Check.UnknownText("variable", variable, names)) { Parameter = "variable" };
    }
}
