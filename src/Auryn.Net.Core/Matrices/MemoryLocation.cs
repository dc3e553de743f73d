namespace Auryn.Net;

/// <summary>Where an array lives while a GPU runs the network. The CPU engine accepts them all.</summary>
public enum MemoryLocation
{
    /// <summary>A copy on each side. Changes are carried over when they are needed, or by push and pull.</summary>
    HostDevice,

    /// <summary>On the host only, which a GPU cannot run.</summary>
    Host,

    /// <summary>On the device; the host keeps no copy between steps.</summary>
    Device,

    /// <summary>In page-locked host memory that the device reads in place.</summary>
    ZeroCopy,
}
