using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;

namespace Auryn.Net.Gpu;

/// <summary>Amends the code that ILGPU 1.5.3 generates, before a driver sees it. ILGPU has no option for any of this.</summary>
internal static partial class GeneratedCode
{
    public static CompiledKernel Amend(CompiledKernel kernel)
    {
        if (kernel is PTXCompiledKernel ptx)
        {
            // The assembler may fuse a product and a sum, which the CPU never does, unless they name their rounding.
            TextOf(ptx) = LooseArithmetic().Replace(ptx.PTXAssembly, "$1.rn.f32");
        }
        else if (kernel is CLCompiledKernel openCL)
        {
            // ILGPU's barrier orders global memory only, and a tile's threads also talk through local memory.
            TextOf(openCL) = "#pragma OPENCL FP_CONTRACT OFF\n" + openCL.Source.Replace("CLK_GLOBAL_MEM_FENCE", "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE", StringComparison.Ordinal);
        }

        return kernel;
    }

    [GeneratedRegex(@"\b(add|sub|mul)\.f32\b")]
    private static partial Regex LooseArithmetic();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = $"<{nameof(PTXCompiledKernel.PTXAssembly)}>k__BackingField")]
    private static extern ref string TextOf(PTXCompiledKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = $"<{nameof(CLCompiledKernel.Source)}>k__BackingField")]
    private static extern ref string TextOf(CLCompiledKernel kernel);
}
