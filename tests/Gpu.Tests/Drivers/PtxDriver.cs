using System.Diagnostics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu.Interpreter;

/// <summary>
/// ILGPU's emulator runs a kernel's .NET code. This device interprets what ILGPU generates from it for CUDA.
/// </summary>
/// <param name="Backwards">Whether groups and their threads take their turns from the last to the first.</param>
internal sealed record PtxDriver(bool Backwards = false) : Emulator
{
    public List<MethodInfo> Loaded { get; } = [];

    public PtxCounts Counts { get; } = new();

    public override Launcher<TArgument> Substitute<TArgument>(MethodInfo kernel)
    {
        Loaded.Add(kernel);
        var interpreter = new Lazy<PtxKernel>(() => new(Backends.Ptx(kernel), Backwards, Counts));
        return (_, grid, window, argument) =>
        {
            long began = Stopwatch.GetTimestamp();
            byte[] bytes = MemoryMarshal.AsBytes(new ReadOnlySpan<TArgument>(in argument)).ToArray();
            interpreter.Value.Run(grid.GridDim.X, new(window), bytes);
            Counts.Ticks += Stopwatch.GetTimestamp() - began;
        };
    }
}

/// <summary>What all threads have done. Each counts for itself, though hardware serves neighbours at once.</summary>
internal sealed record PtxCounts
{
    /// <summary>From global memory.</summary>
    public long Loads { get; set; }

    /// <summary>Those among the loads that read the small, constant tables which describe the network.</summary>
    public long TableLoads { get; set; }

    /// <summary>On global memory.</summary>
    public long Atomics { get; set; }

    /// <summary>The time spent interpreting.</summary>
    public long Ticks { get; set; }
}
