namespace Auryn.Net;

/// <summary>One rank's part of a network that has been declared, for a device to predict its memory.</summary>
/// <param name="Network">The network.</param>
/// <param name="NeuronsOf">How many of a group's neurons the rank has.</param>
/// <param name="Synapses">The expected number of each connection's synapses on the rank.</param>
/// <param name="Window">The expected steps between two exchanges.</param>
internal sealed record PlannedShare(
    Network Network,
    Func<SpikingGroup, int> NeuronsOf,
    IReadOnlyList<double> Synapses,
    int Window
);
