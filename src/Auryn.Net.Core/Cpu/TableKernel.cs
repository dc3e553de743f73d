namespace Auryn.Net;

/// <summary>A kernel that advances the variables of a table, and keeps them free of denormals.</summary>
internal abstract unsafe class TableKernel(StateTable table) : Kernel
{
    protected float* Values { get; } = table.Values.Pointer;

    protected nint Stride { get; } = table.Stride;

    [MethodImpl(AggressiveOptimization)]
    protected void Sweep(long step)
    {
        for (int variable = 0; variable < table.PerNeuron; variable++)
        {
            var all = new Span<float>(Values + (variable * Stride), table.Padded);
            int count = table.CountOf(variable);
            if (!Denormals.Flush(all[..count]))
            {
                throw table.NotFinite(variable, step);
            }

            Denormals.Flush(all[count..]);
        }
    }
}
