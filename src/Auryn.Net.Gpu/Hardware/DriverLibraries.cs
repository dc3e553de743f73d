using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ILGPU.Runtime.Cuda;

namespace Auryn.Net.Gpu;

/// <summary>
/// Finds the drivers under their versioned names. ILGPU asks for <c>libcuda.so</c> and <c>libOpenCL.so</c>, links that
/// come with development packages, which a compute node or a container often lacks.
/// </summary>
internal static class DriverLibraries
{
    private const string Cuda = "cuda";

    /// <summary>ILGPU tries each library once per process, so this must come before its first search.</summary>
    public static void Register() =>
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += Resolve;

    /// <summary>Why NVIDIA's driver is installed but offers no device. ILGPU keeps that to itself.</summary>
    public static unsafe string? CudaObstacle()
    {
        nint library = Load(Cuda);
        if (library == 0 || !NativeLibrary.TryGetExport(library, "cuInit", out nint start))
        {
            return null;
        }

        CudaError status = ((delegate* unmanaged<uint, CudaError>)start)(0);
        return status == CudaError.CUDA_SUCCESS ? null : $"it does not start: {CudaErrorName(library, status)}";
    }

    /// <summary>A driver knows errors that are newer than ILGPU.</summary>
    private static unsafe string CudaErrorName(nint library, CudaError status)
    {
        nint name = 0;
        if (NativeLibrary.TryGetExport(library, "cuGetErrorName", out nint lookUp))
        {
            ((delegate* unmanaged<CudaError, nint*, CudaError>)lookUp)(status, &name);
        }

        return Marshal.PtrToStringUTF8(name) ?? status.ToString();
    }

    private static nint Resolve(Assembly asking, string name) => asking == typeof(Context).Assembly ? Load(name) : 0;

    private static nint Load(string name)
    {
        string[] files = name switch
        {
            Cuda => ["libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"],
            "OpenCL" => ["libOpenCL.so.1"],
            _ => [],
        };
        foreach (string file in files)
        {
            if (NativeLibrary.TryLoad(file, out nint library))
            {
                return library;
            }
        }

        return 0;
    }
}
