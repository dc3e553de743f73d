namespace Auryn.Net.Gpu;

/// <summary>
/// The argument of every kernel: all of the device's memory, and the steps to take. OpenCL cannot follow a pointer
/// that is stored in a buffer, so tables name an array by its address in one of two heaps.
/// </summary>
internal struct Window
{
    /// <summary>The address of an array that does not exist.</summary>
    public const long None = -1;

    /// <summary>The address at which <see cref="Mapped"/> starts.</summary>
    public const long MappedBase = 1L << 60;

    public ArrayView<byte> Resident,
        Mapped,
        Tables;

    /// <summary>What <see cref="SpikeUpload"/> has sent, and what <see cref="ResultDownload"/> will fetch.</summary>
    public ArrayView<int> Arrivals,
        Results;

    /// <summary>Each presynaptic trace as it reads in each step of the window.</summary>
    public ArrayView<float> Snapshots;

    public long Start;
    public int Steps;

    /// <summary>
    /// The used length of <see cref="Arrivals"/>. Behind it lies as much again for the gains of each STP connection.
    /// </summary>
    public int ArrivalWords;

    public readonly ArrayView<T> Array<T>(long address)
        where T : unmanaged => (address < MappedBase ? Resident : Mapped).SubView(address & (MappedBase - 1)).Cast<T>();

    public readonly ref T Entry<T>(int index)
        where T : unmanaged => ref Tables.Cast<T>()[index];

    /// <summary>Where the ids that a feed delivers in a step are, in <see cref="Arrivals"/>.</summary>
    public readonly Extent Arriving(int feed, int step) => new(Arrivals[feed + step], Arrivals[feed + step + 1]);

    public readonly ref float Gain(int gains, int arrival) =>
        ref Arrivals.Cast<float>()[((long)gains * ArrivalWords) + arrival];
}

/// <summary>The indices from one up to, but not including, another.</summary>
internal readonly struct Extent(int first, int end)
{
    public readonly int First = first,
        End = end;
}
