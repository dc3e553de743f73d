using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu;

/// <summary>Puts a driver's errors into words. ILGPU's own messages leave out their names and the build log.</summary>
internal static class DriverErrors
{
    public static string Describe(AcceleratorException error) =>
        error switch
        {
            CLException openCL => openCL.Error.ToString(),
            CudaException cuda => $"{cuda.Error} ({cuda.Message})",
            _ => error.Message,
        };

    /// <summary>Builds a kernel that the driver has refused once more, to hear what it has to say.</summary>
    public static string BuildLog(Accelerator accelerator, CompiledKernel code)
    {
        string? log = null;
        if (accelerator is CLAccelerator openCL && code is CLCompiledKernel source)
        {
            CLKernel.LoadKernel(openCL, source.Name, source.Source, source.CVersion, out _, out _, out log);
        }
        else if (code is PTXCompiledKernel ptx)
        {
            CudaAPI.CurrentAPI.LoadModule(out _, ptx.PTXAssembly, out log);
        }

        return log?.Trim('\0', '\n', ' ') ?? "";
    }
}
