using System.Reflection;

namespace Auryn.Net.Gpu;

/// <summary>
/// A CUDA or OpenCL device that holds a rank's whole share of the network. It is opened when the network is built,
/// and it is an error if there is none or the share does not fit: nothing falls back to the CPU.
/// </summary>
public sealed class GpuDevice : Device
{
    /// <summary>The GPU that the rank's number on its machine selects among those that it can see.</summary>
    public GpuDevice() { }

    /// <summary>One of the GPUs that the rank can see, numbered from 0 as <c>spikenet doctor</c> lists them.</summary>
    public GpuDevice(int index) => Index = (int)Check.NotNegative(index);

    internal GpuDevice(Emulator emulator) => Emulator = emulator;

    internal int? Index { get; }

    /// <summary>Whether it is any OpenCL device, rather than a GPU.</summary>
    internal bool IsOpenCL { get; init; }

    internal Emulator? Emulator { get; }

    /// <summary>A limit on one buffer below the device's own, by which tests make a small network span pages.</summary>
    internal long LargestBuffer { get; init; } = long.MaxValue;

    /// <summary>What the engines on this device have asked of it.</summary>
    internal Traffic Traffic { get; } = new();

    /// <summary>
    /// The GPU's kernels on ILGPU's CPU accelerator: the CPU engine's results, slowly, to check a model without a GPU.
    /// </summary>
    public static GpuDevice Emulated() => new(new Emulator());

    /// <summary>
    /// The OpenCL device that the rank's number on its machine selects. GPUs come first, but any type is taken, so a
    /// driver that runs on the CPU can check a model.
    /// </summary>
    public static GpuDevice OpenCL() => new() { IsOpenCL = true };

    /// <summary>One of the OpenCL devices of any type, numbered from 0 as <c>spikenet doctor</c> lists them.</summary>
    public static GpuDevice OpenCL(int index) => new(index) { IsOpenCL = true };

    internal override IEngine Start(Network network) => new GpuEngine(network, DeviceQueue.Open(this, network));

    internal override long MemoryFor(PlannedShare share) => new MemoryPlan(share).Bytes();
}

/// <summary>The shape of an emulated device. With more than one thread, the host's threads wait at barriers.</summary>
internal record Emulator(int Threads = 1, long Memory = long.MaxValue, bool MapsHostMemory = true)
{
    /// <summary>
    /// Another way to run a kernel than as .NET code, by which tests run the code that is generated for a GPU.
    /// </summary>
    public virtual Launcher<TArgument>? Substitute<TArgument>(MethodInfo kernel)
        where TArgument : unmanaged => null;
}

/// <summary>Counts of copies, launches and compilations.</summary>
internal sealed record Traffic
{
    public long Uploads { get; set; }

    public long Downloads { get; set; }

    public long Launches { get; set; }

    public long Bytes { get; set; }

    public long Compilations { get; set; }
}
