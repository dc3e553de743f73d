using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpikeNet.Tests;

/// <summary>Mesa's OpenCL driver, which runs on the CPU. Without it, its tests fail.</summary>
internal static partial class Mesa
{
    public static GpuDevice Device(long largestBuffer = long.MaxValue)
    {
        int index = Array.FindIndex(GpuSearch.OpenCL, device =>
            device.Name.StartsWith("llvmpipe", StringComparison.Ordinal)
        );
        Assert.True(index >= 0, $"Install mesa-opencl-icd. {string.Join(". ", GpuSearch.Obstacles())}");
        return new(index) { IsOpenCL = true, LargestBuffer = largestBuffer };
    }

    /// <summary>.NET keeps an environment of its own, which started processes get and libraries do not see.</summary>
    [ModuleInitializer]
    public static void Enable()
    {
        Environment.SetEnvironmentVariable("RUSTICL_ENABLE", "llvmpipe");
        _ = SetForLibraries("RUSTICL_ENABLE", "llvmpipe", overwrite: 1);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetForLibraries(string name, string value, int overwrite);
}
