namespace Auryn.Net.Gpu;

/// <summary>One stage of a step for one part, on one tile. All threads of the group enter it together.</summary>
internal interface IStage
{
    /// <param name="tile">The tile and the step.</param>
    /// <param name="entry">Where in the tables the stage finds its part.</param>
    static abstract void Run(ref Tile tile, int entry);
}

/// <summary>The kinds of stage that a network needs, as a list of types, since a GPU has no virtual calls.</summary>
internal interface IStageKinds
{
    static abstract void Run(ref Tile tile, int kind, int entry);
}

internal readonly struct StageKinds<TFirst, TRest> : IStageKinds
    where TFirst : struct, IStage
    where TRest : struct, IStageKinds
{
    public static void Run(ref Tile tile, int kind, int entry)
    {
        if (kind == 0)
        {
            TFirst.Run(ref tile, entry);
        }
        else
        {
            TRest.Run(ref tile, kind - 1, entry);
        }
    }
}

internal readonly struct NoMoreKinds : IStageKinds
{
    public static void Run(ref Tile tile, int kind, int entry) { }
}

internal struct StageEntry
{
    public int Kind,
        Entry;
}

internal struct TileEntry
{
    public Extent Neurons,
        Stages,
        Probes;

    /// <summary>Where the tile's record starts in <see cref="Window.Results"/>.</summary>
    public int Record;
}

/// <summary>A float to copy after each step, by the thread of the neuron that it belongs to.</summary>
internal struct ProbeEntry
{
    public long Address;
    public int Neuron,
        Samples;
}

/// <summary>
/// The step loop. One launch takes all tiles of all groups through a window, a thread group for each.
/// </summary>
internal static class WindowKernel
{
    /// <summary>
    /// The words of a tile's record: its events in two, its fault, and then <see cref="Tile.Fired"/>.
    /// </summary>
    public const int EventsWord = 0,
        FaultWord = 2,
        FiredWords = 4;

    private const int MostFiredWords = StepLoop.LongestWindow * Tile.Words,
        HitWords = Tile.Size * Tile.Words;

    public static void Run<TKinds>(Window window, int firstTile)
        where TKinds : struct, IStageKinds
    {
        TileEntry entry = window.Entry<TileEntry>(firstTile + Grid.IdxX);
        ArrayView<int> bits = SharedMemory.Allocate<int>(MostFiredWords + HitWords);
        ArrayView<long> segments = SharedMemory.Allocate<long>(2 * Tile.Size);
        var tile = new Tile
        {
            Window = window,
            Neurons = entry.Neurons,
            Thread = Group.IdxX,
            Threads = Group.DimX,
            Hits = bits.SubView(0, HitWords),
            Fired = bits.SubView(HitWords, MostFiredWords),
            SegmentStarts = segments.SubView(0, Tile.Size),
            SegmentEnds = segments.SubView(Tile.Size, Tile.Size),
            Fault = Tile.NoFault,
        };
        for (int word = tile.Thread; word < HitWords + (window.Steps * Tile.Words); word += tile.Threads)
        {
            bits[word] = 0;
        }

        Group.Barrier();
        for (; tile.Step < window.Steps; tile.Step++)
        {
            for (int at = entry.Stages.First; at < entry.Stages.End; at++)
            {
                StageEntry stage = window.Entry<StageEntry>(at);
                TKinds.Run(ref tile, stage.Kind, stage.Entry);
            }

            Sample(ref tile, entry.Probes);
        }

        Report(ref tile, window.Results.SubView(entry.Record));
    }

    private static void Sample(ref Tile tile, Extent probes)
    {
        for (int at = probes.First; at < probes.End; at++)
        {
            ProbeEntry probe = tile.Window.Entry<ProbeEntry>(at);
            if ((probe.Neuron - tile.Neurons.First) % tile.Threads == tile.Thread)
            {
                tile.Window.Results.Cast<float>()[probe.Samples + tile.Step] = tile.Window.Array<float>(probe.Address)[
                    0
                ];
            }
        }
    }

    /// <summary>Writes the whole record, so that nothing has to be cleared between windows.</summary>
    private static void Report(ref Tile tile, ArrayView<int> record)
    {
        tile.SegmentStarts[tile.Thread] = tile.Events;
        tile.SegmentEnds[tile.Thread] = tile.Fault;
        Group.Barrier();
        for (int word = tile.Thread; word < tile.Window.Steps * Tile.Words; word += tile.Threads)
        {
            record[FiredWords + word] = tile.Fired[word];
        }

        if (tile.Thread == 0)
        {
            long events = 0,
                fault = Tile.NoFault;
            for (int thread = 0; thread < tile.Threads; thread++)
            {
                events += tile.SegmentStarts[thread];
                fault = Math.Min(fault, tile.SegmentEnds[thread]);
            }

            record.Cast<long>()[EventsWord] = events;
            record[FaultWord] = (int)fault;
        }
    }
}
