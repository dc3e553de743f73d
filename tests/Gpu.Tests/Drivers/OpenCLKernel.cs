using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace SpikeNet.Tests;

/// <summary>
/// Has clang optimise a kernel's OpenCL C for the host, as a driver would for its GPU. A group is one thread.
/// </summary>
internal static unsafe class OpenCLKernel
{
    private const string BuiltIns = """
        typedef unsigned char uchar; typedef unsigned short ushort;
        typedef unsigned int uint; typedef unsigned long ulong;
        static global int group, groups;
        static int atomic_fetch_or(int* word, int bits) { int before = *word; *word |= bits; return before; }
        #define atomic_int int
        #define kernel static
        #define local
        #define get_group_id(axis) group
        #define get_num_groups(axis) groups
        #define get_local_id(axis) 0
        #define get_local_size(axis) 1
        #define work_group_barrier(fences)
        #define as_int(x) __builtin_astype(x, int)
        #define as_float(x) __builtin_astype(x, float)
        #define min(a, b) ((b) < (a) ? (b) : (a))
        #define fabs __builtin_fabsf
        #define sqrt __builtin_sqrtf

        """;

    public static Launch Build(string source)
    {
        // OpenCL passes each view's buffer on its own, and leaves an offset where the struct had its address.
        Match parameters = Regex.Match(source, @"(struct \w+_kernel) var0,\s*(.+) var1\)");
        string launcher = $$"""
            void launch(int count, global void* global* words, global {{parameters.Groups[2]}}* argument) {
                {{parameters.Groups[1]}} window = *(global {{parameters.Groups[1]}}*)words;
                window.field_0 = window.field_2 = window.field_4 = 0;
                window.field_6 = window.field_8 = window.field_10 = 0;
                for (group = 0, groups = count; group < count; group++)
                    Kernel_Run(words[0], words[2], words[4], words[6], words[8], words[10], window, *argument);
            }
            """;
        using var folder = new TempFolder();
        Backends.Clang(
            "-x",
            "cl",
            "-cl-std=CL2.0",
            "-cl-no-stdinc",
            "-O2",
            "-march=native",
            "-w",
            "-shared",
            "-fPIC",
            "-nostdlib",
            folder.Write("kernel.cl", BuiltIns + source + launcher),
            "-o",
            folder["kernel.so"]
        );
        nint launch = NativeLibrary.GetExport(NativeLibrary.Load(folder["kernel.so"]), "launch");
        return (groups, window, argument) =>
        {
            fixed (byte* bytes = argument)
            {
                ((delegate* unmanaged<int, WindowArgument*, byte*, void>)launch)(groups, &window, bytes);
            }
        };
    }
}
