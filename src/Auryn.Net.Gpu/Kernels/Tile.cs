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
    public GroupMemory Shared;
    public Extent Neurons;

    /// <summary>The step, counted from the window's start.</summary>
    public int Step;

    /// <summary>A spike is reported as this, plus its neuron, plus <see cref="SpikesPerStep"/> for each step.</summary>
    public int FirstSpike;
    public int SpikesPerStep;

    /// <summary>The synapses that this thread has taken a spike through.</summary>
    public int Events;

    /// <summary>The lowest number of a variable that this thread has found not to be finite.</summary>
    public int Fault;

    public readonly long Clock => Window.Start + Step;

    /// <summary>This thread's first neuron. Its others follow a group apart, if that is smaller than a tile.</summary>
    public readonly int Own => Neurons.First + Group.IdxX;

    public static int CountFor(int neurons) => (int)((neurons + (Size - 1L)) / Size);

    /// <summary>Clears the lowest set bit of a word, and returns its number.</summary>
    public static int TakeBit(ref int bits)
    {
        int lowest = bits & -bits;
        bits ^= lowest;
        return BitOperations.PopCount((uint)(lowest - 1));
    }

    public readonly ref int FiredWord(int neuron) => ref Shared.Fired((Step * Words) + ((neuron - Neurons.First) >> 5));

    /// <summary>Collective: an entry of the tables, read once for all threads.</summary>
    public readonly T Share<T>(int entry)
        where T : unmanaged => Shared.Share<T>(Window.Tables.Cast<long>(), entry);

    /// <summary>Marks a neuron for the later stages of this step, and appends its spike to the results.</summary>
    public readonly void Fire(int neuron)
    {
        Atomic.Or(ref FiredWord(neuron), 1 << (neuron & 31));
        int place = Atomic.Add(ref Window.Results[ResultWords.Spikes], 1);
        Window.Results[Window.Entry<int>(ResultWords.ListEntry) + place] = FirstSpike + (Step * SpikesPerStep) + neuron;
    }
}

/// <summary>The words with which <see cref="Window.Results"/> starts. All are 0 before a window.</summary>
internal static class ResultWords
{
    public const int EventsLow = 0;
    public const int EventsHigh = 1;
    public const int Spikes = 2;

    /// <summary>The lowest <see cref="Tile.Fault"/>, subtracted from <see cref="Tile.NoFault"/>.</summary>
    public const int Fault = 3;

    /// <summary>Set by <see cref="LoopGuard"/>.</summary>
    public const int CutShort = 4;

    public const int Count = 5;

    /// <summary>The entry of the tables that says where the list of spikes starts, behind the samples.</summary>
    public const int ListEntry = 0;
}
