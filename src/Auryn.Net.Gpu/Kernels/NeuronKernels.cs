namespace Auryn.Net.Gpu;

/// <summary>A <see cref="StateTable"/> and the model that advances it.</summary>
internal struct ModelEntry
{
    public long Values;
    public long Ids;
    public ulong NoiseKey;

    /// <summary>For a postsynaptic model, the targets' potential and what a current adds to it.</summary>
    public long Mem;
    public float CurrentToVoltage;

    public int Model;
    public int Stride;
    public int PerNeuron;

    /// <summary>The number by which the table's first variable is reported as not finite.</summary>
    public int FirstFault;

    /// <summary>For equations that follow the time, the model's fields in each step. Otherwise it is empty.</summary>
    public SeriesEntry Timed;

    public readonly TModel ModelAt<TModel>(ref Tile tile)
        where TModel : unmanaged =>
        Timed.Count == 0 ? tile.Window.Entry<TModel>(Model) : tile.Window.SeriesRow<TModel>(Timed, tile.Step);
}

/// <summary>One neuron of a <see cref="StateTable"/>. Variables from <c>perNeuron</c> on are shared by all.</summary>
internal readonly struct NeuronState(ref Tile tile, ref ModelEntry table, int neuron, int perNeuron)
    : INeuronState<ScalarLane>
{
    private readonly Window window = tile.Window;
    private readonly long values = table.Values;
    private readonly long stride = table.Stride;
    private readonly ScalarLane id = tile.Window.At<float>(table.Ids, neuron);
    private readonly StepNoise noise = new(table.NoiseKey, tile.Clock);

    public ScalarLane this[int variable]
    {
        get =>
            window.At<float>(
                values,
                variable < perNeuron
                    ? (variable * stride) + neuron
                    : (perNeuron * stride) + ((variable - perNeuron) * StateTable.SharedWidth)
            );
        set => window.At<float>(values, (variable * stride) + neuron) = value.Value;
    }

    public ScalarLane Uniform(int draw) => noise.Uniform(id, draw);

    public ScalarLane Normal(int draw) => noise.Normal(id, draw);

    /// <summary>Flushes denormals and looks for NaN, at the same steps as the CPU engine.</summary>
    public void Sweep(ref Tile tile, ref ModelEntry table)
    {
        const uint Exponent = 0x7F800000;
        for (int variable = 0; Denormals.AreDue(tile.Clock) && variable < table.PerNeuron; variable++)
        {
            ScalarLane value = this[variable];
            this[variable] = Denormals.Flush(value);
            tile.Fault =
                (value.Bits & Exponent) == Exponent ? Math.Min(tile.Fault, table.FirstFault + variable) : tile.Fault;
        }
    }
}

/// <summary>Updates neurons, and marks those that fire.</summary>
internal readonly struct NeuronKernel<TModel> : IStage
    where TModel : unmanaged, INeuronModel
{
    public static void Run(ref Tile tile, int entry)
    {
        ModelEntry table = tile.Window.Entry<ModelEntry>(entry);
        TModel model = table.ModelAt<TModel>(ref tile);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            var state = new NeuronState(ref tile, ref table, neuron, int.MaxValue);
            if (ScalarLane.Any(model.Step<ScalarLane, NeuronState>(state)))
            {
                tile.Fire(neuron);
            }

            state.Sweep(ref tile, ref table);
        }
    }
}

/// <summary>Advances a postsynaptic model, and adds its current to the targets' potential.</summary>
internal readonly struct PostsynapticKernel<TModel> : IStage
    where TModel : unmanaged, IPostsynapticModel
{
    public static void Run(ref Tile tile, int entry)
    {
        ModelEntry table = tile.Window.Entry<ModelEntry>(entry);
        TModel model = tile.Window.Entry<TModel>(table.Model);
        for (int neuron = tile.Own; neuron < tile.Neurons.End; neuron += Group.DimX)
        {
            var state = new NeuronState(ref tile, ref table, neuron, table.PerNeuron);
            ref float mem = ref tile.Window.At<float>(table.Mem, neuron);
            mem += model.Current<ScalarLane, NeuronState>(state, mem).Value * table.CurrentToVoltage;
            state.Sweep(ref tile, ref table);
        }
    }
}
