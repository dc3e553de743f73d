using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu;

/// <summary>Finds the devices that this process can see, and picks a rank's.</summary>
internal static class GpuSearch
{
    public const string Requirements =
        "A device needs NVIDIA's driver, or an OpenCL driver with generic pointers and atomic operations.";

    private static readonly string[] Masks =
    [
        "CUDA_VISIBLE_DEVICES",
        "ROCR_VISIBLE_DEVICES",
        "GPU_DEVICE_ORDINAL",
        "ZE_AFFINITY_MASK",
    ];

    // A driver starts once per process, and only if it is needed.
    private static readonly Lazy<GpuInfo[]> FoundByCuda = new(() => [.. CudaDevice.GetDevices(_ => true)]);
    private static readonly Lazy<OpenCLDevice[]> FoundByOpenCL = new(OpenCLDevice.All);

    static GpuSearch() => DriverLibraries.Register();

    /// <summary>The environment variables that hide GPUs from this process, as Slurm sets them.</summary>
    public static string[] Restrictions =>
        [
            .. Masks
                .Where(name => Environment.GetEnvironmentVariable(name) is not null)
                .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}"),
        ];

    public static GpuInfo[] Cuda => FoundByCuda.Value;

    /// <summary>CUDA devices come first, and are not listed again under OpenCL. OpenCL on a CPU is no GPU.</summary>
    public static GpuInfo[] Gpus => [.. Cuda, .. Usable(FoundByOpenCL.Value.Where(IsAnotherGpu))];

    /// <summary>OpenCL devices of any type, GPUs first.</summary>
    public static GpuInfo[] OpenCL => Usable(FoundByOpenCL.Value);

    /// <summary>Each driver or device that is there but cannot be used, with the reason.</summary>
    public static IEnumerable<string> Obstacles()
    {
        if (Cuda.Length == 0 && DriverLibraries.CudaObstacle() is { } obstacle)
        {
            yield return $"NVIDIA's driver: {obstacle}";
        }

        foreach (OpenCLDevice device in FoundByOpenCL.Value.Where(device => device.Obstacle is not null))
        {
            yield return $"{device.Name}: {device.Obstacle}";
        }
    }

    public static string Describe(GpuInfo device)
    {
        string kind =
            device is CudaDevice cuda ? $"CUDA, PCI {cuda.NVMLPCIBusId}"
            : IsGpu(device) ? "OpenCL"
            : "OpenCL, not a GPU";
        return $"{device.Name} ({kind}, {ByteSize.Of(device.MemorySize)})";
    }

    /// <summary>The device that a rank uses, and its description.</summary>
    public static (GpuInfo Device, string Description) Choose(GpuDevice wanted, Network network)
    {
        // Starting every OpenCL driver beside a CUDA card would only cost time.
        GpuInfo[] visible =
            wanted.IsOpenCL ? OpenCL
            : Cuda.Length > (wanted.Index ?? 0) ? Cuda
            : Gpus;
        string noun = wanted.IsOpenCL ? "OpenCL device" : "GPU";
        int rankOnNode = network.Ranks.RankOnNode;
        RequireVisible(visible.Length, wanted.Index, noun, rankOnNode);
        int index = wanted.Index ?? Pick([.. visible.Select(KindOf)], rankOnNode);
        bool isShared = wanted.Index is null && index != rankOnNode && (visible.Length > 1 || Restrictions.Length == 0);
        if (isShared)
        {
            network.RankLog.Warn(
                $"{Environment.MachineName} has more ranks than {noun}s, so rank {network.Ranks.Rank} shares "
                    + $"{noun} {index}. Start one rank per {noun}."
            );
        }

        return (visible[index], $"{noun} {index}, {Describe(visible[index])}");
    }

    /// <summary>
    /// Ranks take turns over the devices of the first kind, so none lands on an integrated GPU beside a CUDA card, or
    /// on a CPU beside a GPU. A scheduler that binds GPUs to ranks shows each only its own, as number 0, and the
    /// remainder finds that too.
    /// </summary>
    public static int Pick(AcceleratorType[] visible, int rankOnNode) =>
        rankOnNode % visible.Count(kind => kind == visible[0]);

    private static void RequireVisible(int count, int? index, string noun, int rankOnNode)
    {
        string limits = Restrictions.Length > 0 ? $" under {string.Join(", ", Restrictions)}" : "";
        string found = $"Rank {rankOnNode} of {Environment.MachineName} sees {count} {noun}(s){limits}";
        if (count == 0)
        {
            string obstacles = string.Concat(Obstacles().Select(obstacle => $"{obstacle}. "));
            string others = OpenCL.Length > 0 ? "cpu, opencl or emulated" : "cpu or emulated";
            throw new InputException(
                $"{found}. {obstacles}{Requirements} Run 'spikenet doctor' there, or use the device {others}."
            );
        }

        Check.That((index ?? 0) < count, $"{found}, so there is no {noun} {index}. They are numbered from 0.");
    }

    private static bool IsGpu(GpuInfo device) =>
        device is not CLDevice openCL || openCL.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU);

    private static AcceleratorType KindOf(GpuInfo device) =>
        IsGpu(device) ? device.AcceleratorType : AcceleratorType.CPU;

    private static bool IsAnotherGpu(OpenCLDevice device) =>
        device.IsGpu && (Cuda.Length == 0 || device.Info!.Vendor != CLDeviceVendor.Nvidia);

    private static GpuInfo[] Usable(IEnumerable<OpenCLDevice> devices) =>
        [.. devices.Where(device => device.Obstacle is null).Select(device => device.Info!)];
}
