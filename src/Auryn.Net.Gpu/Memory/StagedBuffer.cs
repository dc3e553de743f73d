namespace Auryn.Net.Gpu;

/// <summary>A buffer on the device with a page-locked twin on the host, for what crosses in every window.</summary>
internal sealed unsafe class StagedBuffer(DeviceQueue queue, string purpose) : IDisposable
{
    public const int FewestBytes = 4096;
    private readonly Dictionary<long, MemoryBuffer> prefixes = [];
    private MemoryBuffer? device;
    private LockedMemory? host;

    public ArrayView<byte> View => device!.AsRawArrayView();

    /// <summary>Makes room, which may lose the contents.</summary>
    public void Reserve(long bytes)
    {
        if (device is null || device.LengthInBytes < bytes)
        {
            queue.Free(device);
            Dispose();
            device = queue.Allocate(Math.Max(bytes, FewestBytes), purpose);
            host = new(queue, device.LengthInBytes);
        }
    }

    public Span<T> Host<T>(int count)
        where T : unmanaged => new((void*)host!.Address, count);

    public void Clear(long bytes) => queue.Clear(device!, bytes);

    public void Upload(long bytes) => queue.Upload(Prefix(bytes), device!, 0);

    public void Download(long bytes) => queue.Download(Prefix(bytes), device!, 0);

    public void Dispose()
    {
        foreach (MemoryBuffer prefix in prefixes.Values)
        {
            prefix.Dispose();
        }

        prefixes.Clear();
        device?.Dispose();
        host?.Dispose();
        device = null;
        host = null;
    }

    /// <summary>Each length is wrapped once, so that a window allocates nothing.</summary>
    private MemoryBuffer Prefix(long bytes) =>
        prefixes.TryGetValue(bytes, out MemoryBuffer? known)
            ? known
            : prefixes[bytes] = queue.Wrap(host!.Address, bytes);
}
