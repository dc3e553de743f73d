using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>
/// What the kernels of all storages start from: the spikes that arrive, and the variable that they add to.
/// </summary>
internal abstract unsafe class SynapseKernel(SparseConnection connection) : Kernel
{
    private readonly SpikeLog history = connection.Arrivals.Log;
    private readonly int delay = connection.Arrivals.Delay;

    protected float* Target { get; } = TargetOf(connection);

    protected Workload Workload { get; } = connection.Network.Workload;

    public static float* TargetOf(SparseConnection connection) =>
        connection.Input.Table.Values.Pointer + connection.Input.Table.StartOf(connection.Input.Variable);

    /// <summary>The spikes that arrive in a step; none if they have not been exchanged yet.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<int> Arrivals(long step) => history[step - delay];

    [MethodImpl(AggressiveInlining)]
    protected static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }
}

/// <summary>Transmits weights without changing them.</summary>
internal abstract class StaticKernel(SparseConnection connection) : SynapseKernel(connection)
{
    [MethodImpl(AggressiveOptimization)]
    public sealed override void Run(long step)
    {
        if (Arrivals(step) is { IsEmpty: false } spikes)
        {
            Deliver(spikes, 1);
        }
    }

    /// <summary>Adds each spike's weights, times a gain, in the order of the spikes.</summary>
    public abstract void Deliver(ReadOnlySpan<int> spikes, float gain);
}
