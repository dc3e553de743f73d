namespace Auryn.Net.Gpu;

/// <summary>A <see cref="Trace"/>, in its scaled representation.</summary>
internal struct TraceEntry
{
    public long Values;

    /// <summary>Where a presynaptic trace starts in <see cref="Window.Snapshots"/>.</summary>
    public long Snapshots;

    public int Count;
    public int Period;
    public int Scales;
    public int Jumps;
    public float PeriodDecay;
    public DecayCorrection Correction;

    public readonly float Scale(ref Window window, int step) =>
        window.Entry<float>(Scales + Phase(window.Start + step));

    public readonly float Jump(ref Window window, int step) => window.Entry<float>(Jumps + Phase(window.Start + step));

    public readonly ref float Snapshot(ref Window window, int step, int neuron) =>
        ref window.Snapshots[Snapshots + ((long)step * Count) + neuron];

    /// <summary>A stored value after a step: at the end of a period, the decay is folded in.</summary>
    public readonly float After(long clock, float value) =>
        Phase(clock + 1) == 0 ? Trace.Fold<ScalarLane>(value, PeriodDecay, Correction, clock + 1).Value : value;

    private readonly int Phase(long clock) => (int)clock & (Period - 1);
}

/// <summary>Adds a step's spikes to a postsynaptic trace.</summary>
internal readonly struct TraceKernel : IStage
{
    public static void Run(ref Tile tile, int entry)
    {
        TraceEntry trace = tile.Window.Entry<TraceEntry>(entry);

        // Other threads may still be setting their bits of the words that are read here.
        Group.Barrier();
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            bool fired = (tile.FiredWord(neuron) & (1 << (neuron & 31))) != 0;
            ref float value = ref tile.Window.At<float>(trace.Values, neuron);
            value = trace.After(tile.Clock, fired ? value + trace.Jump(ref tile.Window, tile.Step) : value);
        }
    }
}
