using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Auryn.Net;
using Auryn.Net.Gpu;

namespace SpikeNet.Cli;

/// <summary>The choices of <c>--device</c>.</summary>
internal static class Devices
{
    public static string[] Names => ["cpu", "gpu", "opencl", "emulated"];

    public static Option<string> Option(string description) =>
        new Option<string>("--device")
        {
            Description = description,
            DefaultValueFactory = _ => "cpu",
        }.AcceptOnlyFromAmong(Names);

    public static Device Open(string name) => name == "cpu" ? new CpuDevice() : OpenGpu(name);

    // Not inlined, so that a run on the CPU loads none of the GPU's assemblies.
    [MethodImpl(MethodImplOptions.NoInlining)]
    [SuppressMessage(
        "Performance",
        "CA1859",
        Justification = "The caller would load the assembly of a narrower return type."
    )]
    private static Device OpenGpu(string name) =>
        name switch
        {
            "gpu" => new GpuDevice(),
            "opencl" => GpuDevice.OpenCL(),
            "emulated" => GpuDevice.Emulated(),
            _ => throw Check.Unknown("device", name, Names),
        };
}
