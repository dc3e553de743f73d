using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using ILGPU.Backends;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;

namespace Auryn.Net.Gpu;

/// <summary>
/// Amends the code that ILGPU 1.5.3 generates, before a driver sees it. ILGPU has no option for any of this.
/// </summary>
internal static partial class GeneratedCode
{
    public static CompiledKernel Amend(CompiledKernel kernel)
    {
        if (kernel is PTXCompiledKernel ptx)
        {
            TextOf(ptx) = AmendPtx(ptx.PTXAssembly);
        }
        else if (kernel is CLCompiledKernel openCL)
        {
            TextOf(openCL) = AmendOpenCL(openCL.Source);
        }

        return kernel;
    }

    private static string AmendPtx(string code)
    {
        // The assembler may fuse a product and a sum, which the CPU never does, unless they name their rounding.
        code = LooseArithmetic().Replace(code, "$1.rn.$2");

        // ILGPU turns a comparison's answer for NaN around when it swaps the operands. Lanes have only < and >,
        // which are false for NaN, so <= and >= are their negations, and true.
        return PtxComparison()
            .Replace(code, match => $"setp.{match.Groups[1]}{(match.Groups[1].ValueSpan[1] == 'e' ? "u" : "")}.f32");
    }

    private static string AmendOpenCL(string code)
    {
        // ILGPU's barrier orders global memory only, and a tile's threads also talk through local memory.
        code = code.Replace(
            "CLK_GLOBAL_MEM_FENCE",
            "CLK_GLOBAL_MEM_FENCE | CLK_LOCAL_MEM_FENCE",
            StringComparison.Ordinal
        );

        // It writes a negated < as >=, which differs for NaN.
        code = NegatedComparison()
            .Replace(code, match =>
                $"= !({match.Groups[1]} {(match.Groups[2].Value == "<=" ? '>' : '<')} {match.Groups[3]});"
            );

        // It makes all integers signed, whose overflow C leaves undefined, and the random numbers rely on wrapping.
        code = SignedArithmetic()
            .Replace(code, "= ($1)((u$1)$2(u$1)")
            .Replace("(int)( - (int)", "(int)( - (uint)", StringComparison.Ordinal);

        // Its atomic operations also order all other memory, which is slow, and optional in OpenCL 3.0.
        code = AtomicOperation().Replace(code, "$1_explicit($2, memory_order_relaxed);");
        return "#pragma OPENCL FP_CONTRACT OFF\n" + code;
    }

    [GeneratedRegex(@"\b(add|sub|mul)\.(f32|f64)\b")]
    private static partial Regex LooseArithmetic();

    [GeneratedRegex(@"\bsetp\.(lt|gt|le|ge)u?\.f32\b")]
    private static partial Regex PtxComparison();

    [GeneratedRegex(@"= (\(float\) \S+) +([<>]=) +(\(float\) \S+);")]
    private static partial Regex NegatedComparison();

    [GeneratedRegex(@"= \((int|long)\)\(\(\1\)( *\S+ +[-+*] +)\(\1\)")]
    private static partial Regex SignedArithmetic();

    [GeneratedRegex(@"\b(atomic_fetch_[a-z]+|atomic_exchange) *\((.*)\);")]
    private static partial Regex AtomicOperation();

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = $"<{nameof(PTXCompiledKernel.PTXAssembly)}>k__BackingField")]
    private static extern ref string TextOf(PTXCompiledKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = $"<{nameof(CLCompiledKernel.Source)}>k__BackingField")]
    internal static extern ref string TextOf(CLCompiledKernel kernel);
}
