using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>The copy of an array that a device works on.</summary>
internal interface IDeviceCopy
{
    /// <summary>
    /// Brings the host's values up to date. With <paramref name="toChange"/>, the device gets them back before its next
    /// step.
    /// </summary>
    void SyncHost(bool toChange);

    /// <summary>Sends the host's changes now, rather than before the next step.</summary>
    void Push();

    /// <summary>Runs an operation where the values are. False leaves it to the host.</summary>
    bool TryApply(VectorOperation operation, float a, float b, HostArray<float>? other);
}

/// <summary>Changes to an array that the CPU engine has put off.</summary>
internal interface IDeferredUpdates
{
    /// <summary>Brings a part of the array up to date.</summary>
    void Settle(long start, long count);
}

/// <summary>
/// A zeroed array with 64-bit length that only a device moves, starts on a cache line, and may be read for
/// <see cref="HostArray.Slack"/> bytes past its end. It lives on the pinned heap, so a span keeps it alive.
/// </summary>
internal sealed unsafe class HostArray<T> : HostArray
    where T : unmanaged
{
    public HostArray(long length, bool clear = true)
        : base(length * sizeof(T), clear) => Length = length;

    private HostArray(HostArray<T> whole, long start)
        : base(whole, start * sizeof(T)) => Length = whole.Length - start;

    public long Length { get; }

    /// <summary>The host's values as they are, whatever a device has done since.</summary>
    public T* Pointer => (T*)Address;

    /// <summary>An array that takes its memory only as it is written, which the caller does in full.</summary>
    public static HostArray<T> Unwritten(long length) => new(length, clear: false);

    /// <summary>The same memory from an index on. Neither array may go to a device.</summary>
    public HostArray<T> From(long start) => new(this, start);

    public ReadOnlySpan<T> Read(long start, int count)
    {
        Device?.SyncHost(toChange: false);
        return Slice(start, count);
    }

    public ReadOnlySpan<T> Read() => Read(0, checked((int)Length));

    public Span<T> Write(long start, int count)
    {
        Device?.SyncHost(toChange: true);
        return Slice(start, count);
    }

    public Span<T> Write() => Write(0, checked((int)Length));

    public T Get(long index) => Read(index, 1)[0];

    public void Set(long index, T value) => Write(index, 1)[0] = value;

    /// <summary>A new array of another length with as many of these values as fit.</summary>
    public HostArray<T> Resized(long newLength)
    {
        var copy = new HostArray<T>(newLength);
        Device?.SyncHost(toChange: false);
        NativeMemory.Copy(Pointer, copy.Pointer, (nuint)(Math.Min(Length, newLength) * sizeof(T)));
        GC.KeepAlive(this);
        return copy;
    }

    private Span<T> Slice(long start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((ulong)start + (uint)count, (ulong)Length, nameof(start));
        Deferred?.Settle(start, count);
        return new(Pointer + start, count);
    }
}

/// <summary>The memory behind a <see cref="HostArray{T}"/>.</summary>
internal abstract unsafe partial class HostArray
{
    public const int Slack = 64;
    private const int HugePage = 2 << 20;
    private const int AdviseDontNeed = 4;
    private Line[]? lines;

    protected HostArray(long bytes, bool clear)
    {
        Bytes = bytes;
        Allocate(clear);
    }

    protected HostArray(HostArray whole, long skippedBytes)
    {
        Bytes = whole.Bytes - skippedBytes;
        Address = (byte*)whole.Address + skippedBytes;
        lines = whole.lines;
    }

    public long Bytes { get; }

    public void* Address { get; private set; }

    public IDeviceCopy? Device { get; set; }

    public IDeferredUpdates? Deferred { get; set; }

    public bool IsAllocated => lines is not null;

    /// <summary>Gives up the host's memory while a device holds the values.</summary>
    public void Release()
    {
        lines = null;
        Address = null;
    }

    /// <summary>
    /// Takes the values to memory that a device owns, with room for the slack, or with null back to the array's own.
    /// </summary>
    public void MoveTo(void* address)
    {
        Line[]? before = lines;
        void* values = Address;
        lines = null;
        Address = address;
        if (address is null)
        {
            Allocate();
        }

        NativeMemory.Copy(values, Address, (nuint)Bytes);
        GC.KeepAlive(before);
    }

    /// <summary>Returns the pages of the first bytes to the system now. What they held is lost.</summary>
    public void Discard(long bytes)
    {
        nuint pageMask = (nuint)Environment.SystemPageSize - 1;
        nuint first = ((nuint)Address + pageMask) & ~pageMask;
        nuint end = ((nuint)Address + (nuint)Math.Min(bytes, Bytes)) & ~pageMask;
        if (end > first && lines is not null && OperatingSystem.IsLinux())
        {
            _ = Advise(first, end - first, AdviseDontNeed);
        }

        GC.KeepAlive(this);
    }

    public void Allocate(bool clear = true)
    {
        lines = GC.AllocateUninitializedArray<Line>(checked((int)((Bytes / sizeof(Line)) + 3)), pinned: true);
        nuint start = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(lines));
        Address = (void*)((start + 63) & ~(nuint)63);

        // Spikes touch a matrix at random, which misses the TLB every time on small pages. It is only advice.
        nuint firstPage = (start + 4095) & ~(nuint)4095;
        if (Bytes >= HugePage && OperatingSystem.IsLinux())
        {
            _ = Advise(firstPage, (nuint)(Bytes - 4096) & ~(nuint)4095, advice: 14);
        }

        long kept = clear ? 0 : Bytes;
        NativeMemory.Clear((byte*)Address + kept, (nuint)(Bytes - kept + Slack));
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint address, nuint length, int advice);

    [StructLayout(LayoutKind.Sequential, Size = 64)]
    private readonly struct Line;
}
