using System.Runtime.CompilerServices;

namespace Auryn.Net.Gpu;

/// <summary>
/// The argument of every kernel: all of the device's memory, and the steps to take. OpenCL cannot follow a pointer
/// that is stored in a buffer, so tables name an array by its address in the heap.
/// </summary>
internal struct Window
{
    /// <summary>The most steps of one launch. Buffers grow with them, so a longer window is taken in parts.</summary>
    public const int MostSteps = 16;

    /// <summary>The address of an array that does not exist.</summary>
    public const long None = -1;

    /// <summary>OpenCL may limit one buffer to a quarter of the memory.</summary>
    public const int Pages = 4;

    /// <summary>The heap. Each page takes <see cref="PageBytes"/> addresses, and an array may span several.</summary>
    public ArrayView<byte> Page0;
    public ArrayView<byte> Page1;
    public ArrayView<byte> Page2;
    public ArrayView<byte> Page3;

    public ArrayView<byte> Tables;

    /// <summary>What <see cref="SpikeUpload"/> has sent.</summary>
    public ArrayView<int> Arrivals;

    /// <summary>What <see cref="ResultDownload"/> will fetch.</summary>
    public ArrayView<int> Results;

    /// <summary>Each presynaptic trace as it reads in each step of the window.</summary>
    public ArrayView<float> Snapshots;

    /// <summary>The window's synaptic events, as each <see cref="BinLayout"/> arranges them.</summary>
    public ArrayView<long> Bins;

    public long PageBytes;
    public long Start;
    public int Steps;

    /// <summary>
    /// The used length of <see cref="Arrivals"/>. Behind it lies as much again for the gains of each STP connection.
    /// </summary>
    public int ArrivalWords;

    /// <summary>
    /// The <see cref="BinningJob"/>s in <see cref="Arrivals"/>. They start at -1 in a window with more spikes than an
    /// event can number, which leaves the bins empty.
    /// </summary>
    public Extent Jobs;

    /// <summary>An element of the array at an address of the heap.</summary>
    public readonly ref T At<T>(long array, long index)
        where T : unmanaged => ref From<T>(array, index)[0];

    /// <summary>The same as a view, which a struct can keep. The next element may lie on another page.</summary>
    public readonly ArrayView<T> From<T>(long array, long index)
        where T : unmanaged
    {
        long address = array + (index * Interop.SizeOf<T>());
        bool isUpper = address >= 2 * PageBytes;
        address -= isUpper ? 2 * PageBytes : 0;
        bool isOdd = address >= PageBytes;
        address -= isOdd ? PageBytes : 0;
        ArrayView<byte> even = isUpper ? Page2 : Page0;
        ArrayView<byte> odd = isUpper ? Page3 : Page1;
        return (isOdd ? odd : even).SubView(address).Cast<T>();
    }

    public readonly ref T Entry<T>(int index)
        where T : unmanaged => ref Tables.Cast<T>()[index];

    /// <summary>Where the rows that a feed reaches in a step are, in <see cref="Arrivals"/>.</summary>
    public readonly Extent Arriving(int feed, int step) => new(Arrivals[feed + step], Arrivals[feed + step + 1]);

    /// <summary>One of the floats that the host has sent for a step of the window.</summary>
    public readonly float Series(SeriesEntry series, int step, int index) =>
        Arrivals.Cast<float>()[series.First + (step * series.Count) + index];

    /// <summary>All of a step's floats, as a struct that has just these. A cast view would round the index.</summary>
    public readonly T SeriesRow<T>(SeriesEntry series, int step)
        where T : unmanaged => Unsafe.As<int, T>(ref Arrivals[series.First + (step * series.Count)]);

    public readonly ref float Gain(int gains, int arrival) =>
        ref Arrivals.Cast<float>()[((long)gains * ArrivalWords) + arrival];
}

/// <summary>Where a series starts in <see cref="Window.Arrivals"/>, and how many floats it has per step.</summary>
internal readonly struct SeriesEntry(int first, int count)
{
    public readonly int First = first;
    public readonly int Count = count;
}

/// <summary>The indices from one up to, but not including, another.</summary>
internal readonly struct Extent(int first, int end)
{
    public readonly int First = first;
    public readonly int End = end;

    public int Count => End - First;
}
