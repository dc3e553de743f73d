using System.Numerics;

namespace Auryn.Net.Gpu;

/// <summary>
/// One thread's view of the neurons that its thread group owns for a window. Only a neuron's own thread adds to its
/// variables, in the order of the CPU engine, so no result depends on how threads are scheduled.
/// </summary>
internal struct Tile
{
    /// <summary>The neurons of a tile, the most threads of a group, and the spikes that it looks up at once.</summary>
    public const int Size = 128;

    /// <summary>The words that hold a bit for each of those.</summary>
    public const int Words = Size / 32;

    public const int NoFault = int.MaxValue;

    public Window Window;
    public Extent Neurons;
    public int Thread,
        Threads;

    /// <summary>The step, counted from the window's start.</summary>
    public int Step;

    /// <summary>Shared: for each step, a bit for each neuron that fired.</summary>
    public ArrayView<int> Fired;

    /// <summary>
    /// Shared: for each neuron, a bit for each spike of a batch that reaches it. All are clear between batches.
    /// </summary>
    public ArrayView<int> Hits;

    /// <summary>Shared: for each spike of a batch, the part of its row that lies in the tile.</summary>
    public ArrayView<long> SegmentStarts,
        SegmentEnds;

    /// <summary>The synapses that this thread has taken a spike through.</summary>
    public long Events;

    /// <summary>The lowest number of a variable that this thread has found not to be finite.</summary>
    public int Fault;

    public readonly long Clock => Window.Start + Step;

    /// <summary>
    /// This thread's first neuron. Its others follow <see cref="Threads"/> apart, if the group is smaller than the
    /// tile.
    /// </summary>
    public readonly int Own => Neurons.First + Thread;

    /// <summary>Clears the lowest set bit of a word, and returns its number.</summary>
    public static int TakeBit(ref int bits)
    {
        int lowest = bits & -bits;
        bits ^= lowest;
        return BitOperations.PopCount((uint)(lowest - 1));
    }

    public readonly ref int FiredWord(int neuron) => ref Fired[(Step * Words) + ((neuron - Neurons.First) >> 5)];
}
