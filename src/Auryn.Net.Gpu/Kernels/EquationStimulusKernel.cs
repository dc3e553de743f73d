namespace Auryn.Net.Gpu;

/// <summary>Works out the amounts of a stimulus in equations, which <see cref="StimulusKernel"/> then adds.</summary>
internal readonly struct EquationStimulusKernel<TModel> : IStage
    where TModel : unmanaged, INeuronModel
{
    public static void Run(ref Tile tile, int entry)
    {
        StimulusEntry stimulus = tile.Window.Entry<StimulusEntry>(entry);
        if (stimulus.ActsAt(tile.Clock))
        {
            NeuronKernel<TModel>.Run(ref tile, stimulus.Amounts);
        }
    }
}
