namespace Auryn.Net;

/// <summary>Gives each spike the gain that <see cref="Stp"/> finds for it, on any storage.</summary>
internal sealed unsafe class ShortTermKernel(SparseConnection connection, StaticKernel delivery) : Kernel
{
    private readonly Stp rule = (Stp)connection.Model!;
    private readonly Trace depletion = connection.Plasticity!.Pre[0];
    private readonly Trace facilitation = connection.Plasticity!.Pre[1];

    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        foreach (ref readonly int pre in delivery.Arrivals(step))
        {
            float* depleted = depletion.Values.Pointer + pre;
            float* facilitated = facilitation.Values.Pointer + pre;
            float gain = rule.Release(
                *depleted * depletion.Scale(step),
                *facilitated * facilitation.Scale(step),
                out float jump
            );
            *depleted += gain * depletion.Jump(step);
            *facilitated += jump * facilitation.Jump(step);
            delivery.Deliver(new(in pre), gain);
        }
    }
}
