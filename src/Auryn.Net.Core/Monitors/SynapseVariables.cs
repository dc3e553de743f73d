namespace Auryn.Net;

/// <summary>Finds a connection's synaptic states by name.</summary>
internal static class SynapseVariables
{
    /// <summary>The index of <c>w</c>, of a name that the rule gives, or of <c>state1</c> and so on.</summary>
    public static int StateNamed(this SparseConnection connection, string variable)
    {
        int states = connection.Plasticity?.Layout.States.Count ?? 1;
        string[] names = [.. Enumerable.Range(0, states).Select(state => state == 0 ? "w" : $"state{state}")];
        int index = Array.FindIndex(names, name => name.Equals(variable, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new InputException(Check.UnknownText("variable", variable, names)) { Parameter = "variable" };
    }
}
