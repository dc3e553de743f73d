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

    [ModuleInitializer]
    public static void Enable()
    {
        Set("RUSTICL_ENABLE", "llvmpipe");

        // Without a cache that it can write, Mesa 22 compiles a kernel anew for every launch.
        Set("MESA_SHADER_CACHE_DISABLE", "false");
        Set("MESA_SHADER_CACHE_DIR", Path.Combine(AppContext.BaseDirectory, "mesa-cache"));
    }

    /// <summary>.NET keeps an environment of its own, which started processes get and libraries do not see.</summary>
    private static void Set(string name, string value)
    {
        Environment.SetEnvironmentVariable(name, value);
        _ = SetForLibraries(name, value, overwrite: 1);
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetForLibraries(string name, string value, int overwrite);
}
