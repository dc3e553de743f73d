namespace Auryn.Net;

/// <summary>One synapse. Indices count from 0, and the row is the presynaptic neuron.</summary>
internal readonly record struct MatrixEntry(int Row, int Column, float Value);
