namespace Auryn.Net.Gpu;

/// <summary>A buffer in which one kernel leaves something for the next. The host never sees it.</summary>
internal sealed class ScratchBuffer(DeviceQueue queue, string purpose) : IDisposable
{
    private MemoryBuffer? buffer;

    public ArrayView<byte> View => buffer!.AsRawArrayView();

    /// <summary>Makes room, and fills it with zeros.</summary>
    public void Reserve(long bytes)
    {
        if (buffer is null || buffer.LengthInBytes < bytes)
        {
            queue.Free(buffer);
            buffer = null;

            // OpenCL wants a buffer for every view, used or not.
            buffer = queue.Allocate(Math.Max(bytes, sizeof(long)), purpose);
        }

        queue.Clear(buffer, buffer.LengthInBytes);
    }

    public void Dispose() => buffer?.Dispose();
}
