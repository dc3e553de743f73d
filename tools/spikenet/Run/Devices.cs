using Auryn.Net;

namespace SpikeNet.Cli;

/// <summary>The choices of <c>--device</c>.</summary>
internal static class Devices
{
    public static string[] Names => ["cpu"];

    public static Device Open(string name) => name == "cpu" ? new CpuDevice() : throw Check.Unknown("device", name, Names);
}
