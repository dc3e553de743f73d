namespace Auryn.Net.Gpu;

/// <summary>
/// An array's place in a heap, and which side has its newest values. A mapped array has only one side.
/// </summary>
internal sealed unsafe class DeviceCopy : IDeviceCopy
{
    private readonly DeviceMemory memory;
    private readonly Heap heap;
    private readonly HostArray array;
    private readonly MemoryLocation location;
    private bool hostIsNewer;
    private bool deviceIsNewer;
    private bool isPending;

    public DeviceCopy(DeviceMemory memory, Heap heap, HostArray array, long offset, MemoryLocation location)
    {
        this.memory = memory;
        this.heap = heap;
        this.array = array;
        this.location = location;
        Offset = offset;
        array.Device = this;
        if (IsMapped)
        {
            array.MoveTo((void*)(heap.HostAddress + offset));
        }

        SyncHost(toChange: true);
    }

    public long Offset { get; }

    /// <summary>For <see cref="Window.At"/>. The mapped heap is the last page.</summary>
    public long Address => Offset + (IsMapped ? (Window.Pages - 1) * memory.Queue.PageBytes : 0);

    private bool IsMapped => location == MemoryLocation.ZeroCopy;

    public void SyncHost(bool toChange)
    {
        if (IsMapped)
        {
            return;
        }

        if (deviceIsNewer || !array.IsAllocated)
        {
            if (!array.IsAllocated)
            {
                // Until the copy has succeeded, the host has only zeros.
                array.Allocate();
                deviceIsNewer = true;
            }

            Copy(toDevice: false);
            deviceIsNewer = false;
        }

        hostIsNewer |= toChange;
        if (!isPending && (hostIsNewer || location == MemoryLocation.Device))
        {
            isPending = true;
            memory.Pending.Add(this);
        }
    }

    public void Push()
    {
        if (hostIsNewer)
        {
            Copy(toDevice: true);
            hostIsNewer = false;
        }
    }

    public bool TryApply(VectorOperation operation, float a, float b, HostArray<float>? other)
    {
        if ((other ?? array).Device is not DeviceCopy second || second.memory != memory)
        {
            return false;
        }

        long length = Math.Min(array.Bytes, second.array.Bytes) / sizeof(float);
        memory.Apply(
            new()
            {
                X = Address,
                Y = second.Address,
                Length = length,
                Operation = operation,
                A = a,
                B = b,
            }
        );
        ChangedOnDevice();
        if (IsMapped || second.IsMapped)
        {
            // The host reads and writes a mapped array without asking.
            memory.Queue.Stream.Synchronize();
        }

        return true;
    }

    public void ChangedOnDevice() => deviceIsNewer = !IsMapped;

    /// <summary>Before a launch: sends the host's changes, and drops a host copy that is not to be kept.</summary>
    public void Settle()
    {
        isPending = false;
        Push();
        if (location == MemoryLocation.Device)
        {
            array.Release();
        }
    }

    public void Detach()
    {
        SyncHost(toChange: false);
        if (IsMapped)
        {
            array.MoveTo(null);
        }

        memory.Pending.Remove(this);
        array.Device = null;
    }

    /// <summary>Waits for the copy, since the host may change or drop its array next.</summary>
    private void Copy(bool toDevice)
    {
        DeviceQueue queue = memory.Queue;
        for (long done = 0; done < array.Bytes; )
        {
            (long page, long start) = Math.DivRem(Offset + done, queue.PageBytes);
            long bytes = Math.Min(array.Bytes - done, queue.PageBytes - start);
            MemoryBuffer device = heap.Pages.ElementAtOrDefault((int)page)
                ?? throw new SpikeNetException("The values were lost with the GPU.");
            using MemoryBuffer host = queue.Wrap((nint)((byte*)array.Address + done), bytes);
            if (toDevice)
            {
                queue.Upload(host, device, start);
                queue.Stream.Synchronize();
            }
            else
            {
                queue.Download(host, device, start);
            }

            done += bytes;
        }
    }
}
