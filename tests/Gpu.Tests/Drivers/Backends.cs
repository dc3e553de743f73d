using System.Collections.Concurrent;
using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace Auryn.Net.Gpu.Interpreter;

/// <summary>The code that a driver would be given, generated without a device.</summary>
internal static class Backends
{
    // The step loop with every model takes seconds to compile, and several tests need it.
    private static readonly ConcurrentDictionary<MethodInfo, string> PtxTexts = [],
        OpenCLTexts = [];

    public static string Ptx(MethodInfo kernel) =>
        PtxTexts.GetOrAdd(kernel, _ => ((PTXCompiledKernel)Compile(kernel, ForCuda)).PTXAssembly);

    public static string OpenCL(MethodInfo kernel) =>
        OpenCLTexts.GetOrAdd(kernel, _ => ((CLCompiledKernel)Compile(kernel, ForOpenCL)).Source);

    public static PTXBackend ForCuda(Context context) =>
        new(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null!);

    public static CLBackend ForOpenCL(Context context) =>
        new(context, new(false, true, true, true, false), CLDeviceVendor.AMD, CLCVersion.CL20);

    private static CompiledKernel Compile(MethodInfo kernel, Func<Context, Backend> create)
    {
        using Context context = KernelCompiler.Configure().ToContext();
        using Backend backend = create(context);
        return GeneratedCode.Amend(backend.Compile(EntryPointDescription.FromExplicitlyGroupedKernel(kernel), default));
    }
}
