using System.Runtime.CompilerServices;
using ILGPU;

namespace Auryn.Net.Gpu.Interpreter;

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

    public bool IsInTables(ulong address) => tables.Holds(address, 1, 1);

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
