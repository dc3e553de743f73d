using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// Host memory that is page-locked where the device can do that. It takes whole pages, so that no two locks overlap.
/// </summary>
internal sealed unsafe class LockedMemory : IDisposable
{
    private readonly PageLockScope<byte> pages;

    public LockedMemory(DeviceQueue queue, long bytes)
    {
        long page = Environment.SystemPageSize;
        long whole = (bytes + page - 1) / page * page;
        Address = (nint)NativeMemory.AlignedAlloc((nuint)whole, (nuint)page);

        // ILGPU locks pages without making its CUDA context current, and a run may go on from another thread.
        queue.Accelerator.Bind();
        try
        {
            pages = queue.Accelerator.CreatePageLockFromPinned<byte>(Address, whole);
        }
        catch (AcceleratorException error)
        {
            NativeMemory.AlignedFree((void*)Address);
            throw new SpikeNetException(
                $"{ByteSize.Of(whole)} of host memory cannot be page-locked for {queue.Description}: "
                    + DriverErrors.Describe(error),
                error
            );
        }
    }

    public nint Address { get; }

    /// <summary>Where kernels find it, on a device that maps host memory.</summary>
    public nint DeviceAddress => pages.AddrOfLockedObject;

    public void Dispose()
    {
        pages.Dispose();
        NativeMemory.AlignedFree((void*)Address);
    }
}
