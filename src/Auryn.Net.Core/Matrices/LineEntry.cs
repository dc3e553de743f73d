namespace Auryn.Net;

/// <summary>One synapse of a row or column.</summary>
/// <param name="Index">The global id of the neuron at its other end.</param>
/// <param name="Position">Its place in the matrix's state vectors.</param>
internal readonly record struct LineEntry(int Index, long Position);
