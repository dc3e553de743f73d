namespace Auryn.Net;

/// <summary>What one connection does in each of three parts of a step.</summary>
internal sealed class ConnectionKernels
{
    /// <summary>Delivers the arriving spikes.</summary>
    public List<Kernel> Arrivals { get; } = [];

    /// <summary>Follows the arrivals of all connections onto the group.</summary>
    public List<Kernel> Learning { get; } = [];

    /// <summary>Follows the decay of the traces.</summary>
    public List<Kernel> Intervals { get; } = [];
}
