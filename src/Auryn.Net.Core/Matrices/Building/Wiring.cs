namespace Auryn.Net;

/// <summary>The two groups that a connectivity joins, as one rank sees them.</summary>
/// <param name="Sources">The size of the presynaptic group.</param>
/// <param name="Targets">This rank's postsynaptic neurons.</param>
/// <param name="IsRecurrent">Whether the two are the same group.</param>
/// <param name="Key">The key of the connection's random numbers.</param>
internal sealed record Wiring(int Sources, Partition Targets, bool IsRecurrent, ulong Key);
