namespace Auryn.Net.Gpu;

internal struct StimulusEntry
{
    public long Variable;
    public long Ids;
    public long Gains;
    public long StartStep;
    public long StopStep;
    public ulong NoiseKey;
    public StimulusLaw Law;
    public int Table;

    /// <summary>For a stimulus in equations, the <see cref="ModelEntry"/> of what fills its gains.</summary>
    public int Amounts;

    public readonly bool ActsAt(long step) => step >= StartStep && step < StopStep;
}

/// <summary>Adds a stimulus to its variable.</summary>
internal readonly struct StimulusKernel : IStage
{
    public static void Run(ref Tile tile, int entry)
    {
        StimulusEntry stimulus = tile.Window.Entry<StimulusEntry>(entry);
        if (!stimulus.ActsAt(tile.Clock))
        {
            return;
        }

        var noise = new StepNoise(stimulus.NoiseKey, tile.Clock);
        var chances = new Chances(tile.Window.Tables.Cast<float>(), stimulus.Table);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            float id = tile.Window.At<float>(stimulus.Ids, neuron);
            float amount = stimulus.Law.Amount<ScalarLane, Chances>(id, noise, chances).Value;
            tile.Window.At<float>(stimulus.Variable, neuron) +=
                stimulus.Gains == Window.None ? amount : amount * tile.Window.At<float>(stimulus.Gains, neuron);
        }
    }

    private readonly struct Chances(ArrayView<float> tables, int first) : IFloatTable
    {
        public float this[int index] => tables[first + index];
    }
}
