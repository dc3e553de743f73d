using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;

namespace SpikeNet.Tests;

/// <summary>Runs a grid of thread groups.</summary>
internal delegate void Launch(int groups, WindowArgument window, byte[] argument);

/// <summary>
/// ILGPU's emulator runs a kernel's .NET code. This device runs what ILGPU generates from it for a GPU.
/// </summary>
internal sealed record StandInDriver(Func<MethodInfo, Launch> Compile) : Emulator
{
    /// <summary>Backwards, groups and their threads take their turns from the last to the first.</summary>
    public static TheoryData<string> Names => ["PTX", "PTX backwards", "OpenCL"];

    public static GpuDevice Named(string name) =>
        name == "emulator"
            ? GpuDevice.Emulated()
            : new(
                new StandInDriver(kernel =>
                    name == "OpenCL"
                        ? OpenCLKernel.Build(Backends.OpenCL(kernel))
                        : new PtxKernel(Backends.Ptx(kernel), backwards: name == "PTX backwards").Run
                )
            );

    public override Action<AcceleratorStream, KernelConfig, Window, TArgument> Substitute<TArgument>(MethodInfo kernel)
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
    private readonly View resident = View.Of(window.Resident),
        mapped = View.Of(window.Mapped),
        tables = View.Of(window.Tables);
    private readonly View arrivals = View.Of(window.Arrivals),
        results = View.Of(window.Results),
        snapshots = View.Of(window.Snapshots);
    public readonly long Start = window.Start;
    public readonly int Steps = window.Steps,
        ArrivalWords = window.ArrivalWords;

    public bool Holds(ulong address, int bytes) =>
        resident.Holds(address, bytes, 1)
        || tables.Holds(address, bytes, 1)
        || mapped.Holds(address, bytes, 1)
        || arrivals.Holds(address, bytes, 4)
        || results.Holds(address, bytes, 4)
        || snapshots.Holds(address, bytes, 4);

    private readonly record struct View(ulong Address, ulong Length)
    {
        public static View Of<T>(ArrayView<T> view)
            where T : unmanaged => new((ulong)Unsafe.AsPointer(ref view[0]), (ulong)view.Length);

        public bool Holds(ulong address, int bytes, uint elementSize) =>
            address >= Address && address - Address + (ulong)bytes <= Length * elementSize;
    }
}
