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

/// <summary>A stage in one word: its kind, and its part's entry in the tables.</summary>
internal readonly struct StageEntry(int packed)
{
    public const int MostKinds = 1 << 8;
    public const int MostEntries = 1 << 24;

    public int Kind => packed & (MostKinds - 1);

    public int Entry => packed >>> 8;

    public static int Pack(int kind, int entry) => (entry << 8) | kind;
}

internal struct TileEntry
{
    public Extent Neurons;
    public Extent Stages;
    public Extent Probes;

    /// <summary>As <see cref="Tile.FirstSpike"/>.</summary>
    public int FirstSpike;
    public int SpikesPerStep;
}

/// <summary>A float to copy after each step, by the thread of the neuron that it belongs to.</summary>
internal struct ProbeEntry
{
    public long Address;
    public int Neuron;
    public int Samples;
}

/// <summary>
/// The step loop. One launch takes all tiles of all groups through a window, a thread group for each.
/// </summary>
internal static class WindowKernel
{
    public static void Run<TKinds>(Window window, int firstTile)
        where TKinds : struct, IStageKinds
    {
        var shared = GroupMemory.Allocate();
        TileEntry entry = shared.Share<TileEntry>(window.Tables.Cast<long>(), firstTile + Grid.IdxX);
        var tile = new Tile
        {
            Window = window,
            Shared = shared,
            Neurons = entry.Neurons,
            FirstSpike = entry.FirstSpike,
            SpikesPerStep = entry.SpikesPerStep,
            Fault = Tile.NoFault,
        };
        Begin(ref tile, entry.Stages);
        for (; tile.Step < window.Steps; tile.Step++)
        {
            for (int at = 0; at < entry.Stages.Count; at++)
            {
                var stage = new StageEntry(
                    at < GroupMemory.KeptStages ? shared.Stage(at) : window.Entry<int>(entry.Stages.First + at)
                );
                TKinds.Run(ref tile, stage.Kind, stage.Entry);
            }

            Sample(ref tile, entry.Probes);
        }

        Report(ref tile);
        LoopGuard.Check(ref window);
    }

    private static void Begin(ref Tile tile, Extent stages)
    {
        for (int word = Group.IdxX; word < tile.Window.Steps * Tile.Words; word += Group.DimX)
        {
            tile.Shared.Fired(word) = 0;
        }

        for (int neuron = Group.IdxX; neuron < Tile.Size; neuron += Group.DimX)
        {
            tile.Shared.Head(neuron) = EventLists.End;
        }

        for (int at = Group.IdxX; at < Math.Min(stages.Count, GroupMemory.KeptStages); at += Group.DimX)
        {
            tile.Shared.Stage(at) = tile.Window.Entry<int>(stages.First + at);
        }

        Group.Barrier();
    }

    private static void Sample(ref Tile tile, Extent probes)
    {
        for (int at = probes.First; at < probes.End; at++)
        {
            ProbeEntry probe = tile.Window.Entry<ProbeEntry>(at);
            if ((probe.Neuron - tile.Neurons.First) % Group.DimX == Group.IdxX)
            {
                tile.Window.Results.Cast<float>()[probe.Samples + tile.Step] = tile.Window.At<float>(probe.Address, 0);
            }
        }
    }

    private static void Report(ref Tile tile)
    {
        ArrayView<int> results = tile.Window.Results;
        if (tile.Fault != Tile.NoFault)
        {
            Atomic.Max(ref results[ResultWords.Fault], Tile.NoFault - tile.Fault);
        }

        Group.Barrier();
        tile.Shared.Link(Group.IdxX) = tile.Events;
        Group.Barrier();
        if (Group.IdxX == 0)
        {
            long events = 0;
            for (int thread = 0; thread < Group.DimX; thread++)
            {
                events += tile.Shared.Link(thread);
            }

            // OpenCL need not have atomic operations on 64 bits, so the carry is taken by hand.
            long low = Atomic.Add(ref results[ResultWords.EventsLow], (int)events) & 0xFFFFFFFFL;
            Atomic.Add(ref results[ResultWords.EventsHigh], (int)((low + events) >> 32));
        }
    }
}
