using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu;

/// <summary>Finds the GPUs that this process can see, and picks a rank's.</summary>
internal static class GpuSearch
{
    public const string Requirements = "A GPU needs NVIDIA's driver, or OpenCL 2.0 with a generic address space.";

    private static readonly string[] Masks =
    [
        "CUDA_VISIBLE_DEVICES",
        "ROCR_VISIBLE_DEVICES",
        "GPU_DEVICE_ORDINAL",
        "ZE_AFFINITY_MASK",
    ];

    // Once per process: under WSL, each search has ILGPU set its library resolver, and a second one throws.
    private static readonly Lazy<GpuInfo[]> Found = new(Search);

    /// <summary>The environment variables that hide GPUs from this process, as Slurm sets them.</summary>
    public static string[] Restrictions =>
        [
            .. Masks
                .Where(name => Environment.GetEnvironmentVariable(name) is not null)
                .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}"),
        ];

    /// <summary>CUDA devices come first, and are not listed again under OpenCL. OpenCL on a CPU is no GPU.</summary>
    public static GpuInfo[] Visible => Found.Value;

    /// <summary>The GPUs in words, in the order of their indices.</summary>
    public static string[] Describe() => [.. Visible.Select(Describe)];

    public static string Describe(GpuInfo gpu) =>
        $"{gpu.Name} ({(gpu is CudaDevice cuda ? $"CUDA, PCI {cuda.NVMLPCIBusId}" : "OpenCL")}, {ByteSize.Of(gpu.MemorySize)})";

    /// <summary>
    /// Ranks take turns over the GPUs of the first kind, so none lands on an integrated one beside a CUDA card.
    /// A scheduler that binds GPUs to ranks shows each only its own, as number 0, and the remainder finds that too.
    /// </summary>
    public static int Pick(AcceleratorType[] visible, int? index, int rankOnNode, string[] restrictions)
    {
        string found =
            $"Rank {rankOnNode} of {Environment.MachineName} sees {visible.Length} GPU(s){(restrictions.Length > 0 ? $" under {string.Join(", ", restrictions)}" : "")}";
        Check.That(
            visible.Length > 0,
            $"{found}. {Requirements} Run 'spikenet doctor' there, or use the device cpu or emulated."
        );
        Check.That(
            index is null || index < visible.Length,
            $"{found}, so there is no GPU {index}. They are numbered from 0."
        );
        return index ?? (rankOnNode % visible.Count(kind => kind == visible[0]));
    }

    private static GpuInfo[] Search()
    {
        using Context context = Context.Create().Cuda().OpenCL().ToContext();
        GpuInfo[] cuda = [.. context.Devices.OfType<CudaDevice>()];
        return
        [
            .. cuda,
            .. context
                .Devices.OfType<CLDevice>()
                .Where(gpu =>
                    gpu.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU)
                    && (cuda.Length == 0 || gpu.Vendor != CLDeviceVendor.Nvidia)
                ),
        ];
    }
}
