namespace Auryn.Net;

/// <summary>Delivers each spike with the gain that a rule finds for it, on any storage.</summary>
internal sealed class ShortTermKernel(ISpikeGains gains, StaticKernel delivery) : Kernel
{
    [MethodImpl(AggressiveOptimization)]
    public override void Run(long step)
    {
        ReadOnlySpan<int> rows = delivery.Arrivals(step);
        if (rows.IsEmpty)
        {
            return;
        }

        gains.Enter(step);
        foreach (ref readonly int row in rows)
        {
            delivery.Deliver(new(in row), gains.GainOf(row));
        }
    }
}
