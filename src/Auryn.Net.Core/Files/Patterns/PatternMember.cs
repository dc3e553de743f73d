namespace Auryn.Net;

/// <summary>A neuron of a pattern, and how strongly it takes part.</summary>
internal readonly record struct PatternMember(int Id, float Gamma);
