namespace Auryn.Net.Gpu;

/// <summary>A <see cref="Trace"/>, in its scaled representation.</summary>
internal struct TraceEntry
{
    public long Values;

    /// <summary>Where a presynaptic trace starts in <see cref="Window.Snapshots"/>, if synapses read it.</summary>
    public long Snapshots;

    /// <summary>The same for its values after each step, if a rule reads it at intervals.</summary>
    public long EndSnapshots;

    public int Count;
    public int Period;
    public int Scales;
    public int Jumps;
    public int CountsSpikes;
    public float PeriodDecay;
    public DecayCorrection Correction;

    public readonly float Scale(ref Window window, int step) =>
        window.Entry<float>(Scales + Phase(window.Start + step));

    public readonly float Jump(ref Window window, int step) => window.Entry<float>(Jumps + Phase(window.Start + step));

    public readonly ref float Snapshot(ref Window window, int step, int neuron) =>
        ref window.Snapshots[Snapshots + ((long)step * Count) + neuron];

    public readonly ref float EndSnapshot(ref Window window, int step, int neuron) =>
        ref window.Snapshots[EndSnapshots + ((long)step * Count) + neuron];

    /// <summary>Leaves the synapses a source's stored value as they read it in a step.</summary>
    public readonly void Show(ref Window window, int step, int neuron, float value)
    {
        if (Snapshots != Window.None)
        {
            Snapshot(ref window, step, neuron) = value * Scale(ref window, step);
        }
    }

    /// <summary>As <see cref="After"/> for a source, whose new value it also leaves for the synapses.</summary>
    public readonly float EndStep(ref Window window, int step, int neuron, float value)
    {
        value = After(window.Start + step, value);
        if (EndSnapshots != Window.None)
        {
            EndSnapshot(ref window, step, neuron) = value * Scale(ref window, step + 1);
        }

        return value;
    }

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
        // This also waits for the threads that may still be setting their bits of the words that are read here.
        TraceEntry trace = tile.Share<TraceEntry>(entry);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            bool fired = trace.CountsSpikes != 0 && (tile.FiredWord(neuron) & (1 << (neuron & 31))) != 0;
            ref float value = ref tile.Window.At<float>(trace.Values, neuron);
            value = trace.After(tile.Clock, fired ? value + trace.Jump(ref tile.Window, tile.Step) : value);
        }
    }
}
