namespace Auryn.Net;

/// <summary>One variable of a table, by its index.</summary>
internal readonly record struct TableVariable(StateTable Table, int Variable);
