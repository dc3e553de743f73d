namespace Auryn.Net.Gpu;

/// <summary>The memory that the threads of one group share. It starts as rubbish.</summary>
internal readonly struct GroupMemory(ArrayView<long> longs, ArrayView<int> ints)
{
    /// <summary>The events that a tile orders at once.</summary>
    public const int Batch = 3 * Tile.Size;

    /// <summary>The stages whose entries a tile keeps at hand.</summary>
    public const int KeptStages = 64;

    private const int EntryLongs = 32;
    private const int EventsAt = EntryLongs;
    private const int PieceStartsAt = EventsAt + Batch;
    private const int Longs = PieceStartsAt + Tile.Size;

    private const int HeadsAt = Batch;
    private const int PieceEndsAt = HeadsAt + Tile.Size;
    private const int CountsAt = PieceEndsAt + Tile.Size;
    private const int StagesAt = CountsAt + BinLayout.MostShelves;
    private const int FiredAt = StagesAt + KeptStages;
    private const int Ints = FiredAt + (Window.MostSteps * Tile.Words);

    public static GroupMemory Allocate() => new(SharedMemory.Allocate<long>(Longs), SharedMemory.Allocate<int>(Ints));

    /// <summary>The <see cref="SynapticEvent"/>s of a batch.</summary>
    public ref long Event(int index) => ref longs[EventsAt + index];

    /// <summary>The event that follows another onto the same neuron.</summary>
    public ref int Link(int index) => ref ints[index];

    /// <summary>A neuron's first event. All lists are empty between batches.</summary>
    public ref int Head(int neuron) => ref ints[HeadsAt + neuron];

    public ref long PieceStart(int piece) => ref longs[PieceStartsAt + piece];

    /// <summary>The number of synapses in a piece of a row and all pieces before it.</summary>
    public ref int PieceEnd(int piece) => ref ints[PieceEndsAt + piece];

    /// <summary>The number of events in each of a step's bins.</summary>
    public ref int Count(int shelf) => ref ints[CountsAt + shelf];

    public ref int Stage(int index) => ref ints[StagesAt + index];

    /// <summary>For each step, a bit for each neuron that fired.</summary>
    public ref int Fired(int word) => ref ints[FiredAt + word];

    /// <summary>
    /// Collective: reads an entry once for all threads. Its size is a multiple of 8 bytes, and at most 256.
    /// </summary>
    public T Share<T>(ArrayView<long> table, int index)
        where T : unmanaged
    {
        int length = Interop.SizeOf<T>() / sizeof(long);
        for (int word = Group.IdxX; word < length; word += Group.DimX)
        {
            longs[word] = table[(index * length) + word];
        }

        Group.Barrier();
        T entry = longs.Cast<T>()[0];
        Group.Barrier();
        return entry;
    }
}
