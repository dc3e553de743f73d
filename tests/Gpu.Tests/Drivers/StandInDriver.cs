using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;

namespace SpikeNet.Tests;

/// <summary>Runs a grid of thread groups.</summary>
internal delegate void Launch(int groups, WindowArgument window, byte[] argument);

/// <summary>
/// ILGPU's emulator runs a kernel's .NET code. This device runs what ILGPU generates from it for CUDA.
/// </summary>
internal sealed record StandInDriver(Func<MethodInfo, Launch> Compile) : Emulator
{
    /// <summary>Backwards, groups and their threads take their turns from the last to the first.</summary>
    public static TheoryData<string> Names => ["PTX", "PTX backwards", "OpenCL"];

    public static GpuDevice Named(string name) =>
        name switch
        {
            "emulator" => GpuDevice.Emulated(),
            "OpenCL" => Mesa.Device(),
            _ => new(new StandInDriver(kernel => new PtxKernel(Backends.Ptx(kernel), name == "PTX backwards").Run)),
        };

    public override Launcher<TArgument> Substitute<TArgument>(MethodInfo kernel)
    {
        Launch launch = Compile(kernel);
        return (_, grid, window, argument) =>
            launch(
                grid.GridDim.X,
                new(window),
                MemoryMarshal.AsBytes(new ReadOnlySpan<TArgument>(in argument)).ToArray()
            );
    }
}

/// <summary>A <see cref="Window"/> as a kernel receives it.</summary>
internal readonly unsafe struct WindowArgument(Window window)
{
    private readonly View page0 = View.Of(window.Page0);
    private readonly View page1 = View.Of(window.Page1);
    private readonly View page2 = View.Of(window.Page2);
    private readonly View page3 = View.Of(window.Page3);
    private readonly View tables = View.Of(window.Tables);
    private readonly View arrivals = View.Of(window.Arrivals);
    private readonly View results = View.Of(window.Results);
    private readonly View snapshots = View.Of(window.Snapshots);
    private readonly View bins = View.Of(window.Bins);
    public readonly long PageBytes = window.PageBytes;
    public readonly long Start = window.Start;
    public readonly int Steps = window.Steps;
    public readonly int ArrivalWords = window.ArrivalWords;
    public readonly Extent Jobs = window.Jobs;

    public bool Holds(ulong address, int bytes) =>
        page0.Holds(address, bytes, 1)
        || tables.Holds(address, bytes, 1)
        || bins.Holds(address, bytes, 8)
        || arrivals.Holds(address, bytes, 4)
        || results.Holds(address, bytes, 4)
        || snapshots.Holds(address, bytes, 4)
        || page1.Holds(address, bytes, 1)
        || page2.Holds(address, bytes, 1)
        || page3.Holds(address, bytes, 1);

    private readonly record struct View(ulong Address, ulong Length)
    {
        public static View Of<T>(ArrayView<T> view)
            where T : unmanaged => new((ulong)Unsafe.AsPointer(ref view[0]), (ulong)view.Length);

        public bool Holds(ulong address, int bytes, uint elementSize) =>
            address >= Address && address - Address + (ulong)bytes <= Length * elementSize;
    }
}
