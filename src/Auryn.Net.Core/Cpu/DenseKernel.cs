namespace Auryn.Net;

/// <summary>Static synapses between all pairs: a row is added as whole vectors, absent synapses as zeros.</summary>
internal sealed unsafe class DenseKernel<T>(SparseConnection connection) : StaticKernel(connection)
    where T : struct, ILane<T>, ICpuLane<T>
{
    private readonly DenseMatrix matrix = (DenseMatrix)connection.Store.Matrix;

    [MethodImpl(AggressiveOptimization)]
    public override void Deliver(ReadOnlySpan<int> spikes, float gain)
    {
        float* target = Target;
        nint pitch = matrix.Pitch;
        T factor = gain;
        T shared = matrix.SharedWeight * gain;
        foreach (int pre in spikes)
        {
            float* row = matrix.HasSharedWeight ? null : matrix.States[0].Values.Pointer + (pre * pitch);
            for (nint at = 0; at < pitch; at += T.Width)
            {
                T.Store(target + at, T.Load(target + at) + (row is null ? shared : T.Load(row + at) * factor));
            }

            Workload.Events += matrix.Present is { } present ? present.Lengths.Pointer[pre] : matrix.Targets.Count;
        }
    }
}
