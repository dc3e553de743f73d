namespace Auryn.Net.ModelFiles;

/// <summary>The weights that a connection's <c>save</c> asks for at the end of the run.</summary>
internal sealed record WeightSave(SparseConnection Connection, string File, bool Whole);
