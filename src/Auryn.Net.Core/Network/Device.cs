namespace Auryn.Net;

/// <summary>What computes a rank's share of the network: its CPU, or a GPU from the package Auryn.Net.Gpu.</summary>
public abstract class Device
{
    private protected Device() { }

    internal abstract IEngine Start(Network network);

    /// <summary>The bytes that a share will take of the device's own memory, if it has any.</summary>
    internal virtual long MemoryFor(PlannedShare share) => 0;
}
