namespace Auryn.Net.Gpu;

/// <summary>
/// Where a sparse connection's events wait in <see cref="Window.Bins"/>. The spikes of a step are dealt out to shelves,
/// in runs that keep their order, and a shelf has a bin for each tile: a count, and then the events in any order.
/// </summary>
internal struct BinLayout
{
    public const int MostShelves = 64;

    /// <summary>A step has room for the spikes of one in so many sources, which is 156 Hz at 0.1 ms.</summary>
    private const int SourcesPerSpike = 64;

    /// <summary>How full a shelf's spikes are expected to leave a bin, which leaves room for chance.</summary>
    private const double Filling = 0.75;

    public long Start;
    public int Tiles;
    public int Shelves;
    public int Capacity;

    /// <summary>The spikes that a shelf takes, as long as there are enough shelves.</summary>
    public int ShelfSpikes;

    public static BinLayout Of(SparseMatrix matrix) => For(matrix.RowCount, matrix.Targets.Count, matrix.SynapseCount);

    public static BinLayout For(int rows, int targets, double synapses)
    {
        double perTile = synapses * Math.Min(targets, Tile.Size) / Math.Max(targets, 1);
        double room = Math.Ceiling(perTile / SourcesPerSpike);
        int capacity = (int)Math.Clamp(room, Tile.Size, GroupMemory.Batch);
        return new()
        {
            Tiles = Tile.CountFor(targets),
            Shelves = (int)Math.Clamp(Math.Ceiling(room / capacity), 1, MostShelves),
            Capacity = capacity,
            ShelfSpikes = (int)Math.Clamp(Filling * capacity * rows / Math.Max(perTile, 1), 1, 1 << 24),
        };
    }

    public readonly long Length(int steps) => BinAt(steps * Shelves, 0) - Start;

    /// <summary>Where a bin starts. Shelves are counted through all steps of the window.</summary>
    public readonly long BinAt(int shelf, int tile) => Start + ((((long)shelf * Tiles) + tile) * (Capacity + 1));

    /// <summary>The part of a step's spikes that one of its shelves takes.</summary>
    public readonly Extent OnShelf(Extent spikes, int shelf)
    {
        int each = Math.Max(ShelfSpikes, (spikes.Count + Shelves - 1) / Shelves);
        int skipped = Math.Min(spikes.Count, shelf * each);
        return new(spikes.First + skipped, spikes.First + Math.Min(spikes.Count, skipped + each));
    }
}

/// <summary>
/// A spike at a synapse, packed into a long so that a neuron's events sort into the CPU engine's order: by arrival, and
/// then by position, since a pair may be joined by several synapses.
/// </summary>
internal static class SynapticEvent
{
    public const int Arrivals = 1 << (63 - ArrivalShift);
    public const long Positions = 1L << (ArrivalShift - PositionShift);
    private const int PositionShift = 7;
    private const int ArrivalShift = 42;

    public static long Pack(int arrival, long position, int column) =>
        ((long)arrival << ArrivalShift) | (position << PositionShift) | (uint)(column & (Tile.Size - 1));

    public static int Arrival(long packed) => (int)(packed >> ArrivalShift);

    public static long Position(long packed) => (packed >> PositionShift) & (Positions - 1);

    /// <summary>The target, counted from its tile's first neuron.</summary>
    public static int Neuron(long packed) => (int)packed & (Tile.Size - 1);
}
