using System.Runtime.CompilerServices;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;
using static ILGPU.Runtime.OpenCL.CLAPI;

namespace Auryn.Net.Gpu;

/// <summary>
/// A device that an OpenCL driver offers. It is judged by whether it builds a kernel with the features that ours have:
/// OpenCL 3.0 made them optional, and drivers that have them still report the language version 1.2.
/// </summary>
internal sealed class OpenCLDevice
{
    private const int MostDevices = 64;

    private const string TrialKernel = """
        kernel void trial(global long* words) {
            local int count;
            int* either[] = { &count, (global int*)words };
            atomic_fetch_add_explicit((volatile atomic_int*)either[0], 1, memory_order_relaxed);
            work_group_barrier(CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE);
            atomic_exchange_explicit((volatile atomic_int*)either[1], count, memory_order_relaxed);
        }
        """;

    private readonly Lazy<string?> obstacle;

    private OpenCLDevice(nint platform, nint device)
    {
        Name = $"A device of {CurrentAPI.GetPlatformInfo(platform, CLPlatformInfoType.CL_PLATFORM_NAME)}";
        try
        {
            Info = new(platform, device);
            Name = GpuSearch.Describe(Info);
            obstacle = new(() => Examine(Info));
        }
        catch (CLException error)
        {
            obstacle = new($"its driver does not describe it: {DriverErrors.Describe(error)}");
        }
    }

    public string Name { get; }

    public CLDevice? Info { get; }

    public bool IsGpu => Info?.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU) ?? false;

    /// <summary>Why it cannot be used, or null. Only once this has been asked can ILGPU open it.</summary>
    public string? Obstacle => obstacle.Value;

    /// <summary>The devices of all drivers, GPUs first.</summary>
    public static OpenCLDevice[] All()
    {
        if (!CurrentAPI.IsSupported || CurrentAPI.GetNumPlatforms(out int count) != CLError.CL_SUCCESS || count == 0)
        {
            return [];
        }

        nint[] platforms = new nint[count];
        CurrentAPI.GetPlatforms(platforms, ref count);
        return [.. platforms.SelectMany(DevicesOf).OrderByDescending(device => device.IsGpu)];
    }

    /// <summary>Builds a kernel in some version of the language. Returns the driver's complaint, if any.</summary>
    public static string? Complaint(CLDevice device, string source, CLCVersion language)
    {
        nint context = 0;
        nint program = 0;
        try
        {
            CLException.ThrowIfFailed(CurrentAPI.CreateContext(device.DeviceId, out context));
            CLException.ThrowIfFailed(CurrentAPI.CreateProgram(context, source, out program));
            CLError status = CurrentAPI.BuildProgram(program, device.DeviceId, $"-cl-std={language}");
            CurrentAPI.GetProgramBuildLog(program, device.DeviceId, out string? log);
            string? firstError = log
                ?.Split('\n')
                .FirstOrDefault(line => line.Contains("error", StringComparison.Ordinal));
            return status == CLError.CL_SUCCESS ? null : $"{status} {firstError}".Trim();
        }
        catch (CLException error)
        {
            return DriverErrors.Describe(error);
        }
        finally
        {
            if (program != 0)
            {
                CurrentAPI.ReleaseProgram(program);
            }

            if (context != 0)
            {
                CurrentAPI.ReleaseContext(context);
            }
        }
    }

    private static IEnumerable<OpenCLDevice> DevicesOf(nint platform)
    {
        nint[] devices = new nint[MostDevices];
        CLError status = CurrentAPI.GetDevices(platform, CLDeviceType.CL_DEVICE_TYPE_ALL, devices, out int count);
        return devices.Take(status == CLError.CL_SUCCESS ? count : 0).Select(id => new OpenCLDevice(platform, id));
    }

    private static string? Examine(CLDevice device)
    {
        if (device.GetDeviceInfo<int>(CLDeviceInfoType.CL_DEVICE_AVAILABLE) == 0)
        {
            return "its driver reports that it is not available";
        }

        if (Complaint(device, TrialKernel, CLCVersion.CL30) is null)
        {
            Admit(device, CLDeviceVersion.CL30);
            return null;
        }

        if (Complaint(device, TrialKernel, CLCVersion.CL20) is { } complaint)
        {
            return $"its driver builds no kernel with generic pointers and atomic operations: {complaint}";
        }

        Admit(device, CLDeviceVersion.CL20);
        return null;
    }

    /// <summary>ILGPU derives the language from the device's version, and has no way to be told either.</summary>
    private static void Admit(CLDevice device, CLDeviceVersion version)
    {
        SetVersion(device, version);
        SetGenericAddressSpace(device.Capabilities, true);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = $"set_{nameof(CLDevice.DeviceVersion)}")]
    private static extern void SetVersion(CLDevice device, CLDeviceVersion version);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = $"set_{nameof(CLCapabilityContext.GenericAddressSpace)}")]
    private static extern void SetGenericAddressSpace(CLCapabilityContext capabilities, bool isSupported);
}
