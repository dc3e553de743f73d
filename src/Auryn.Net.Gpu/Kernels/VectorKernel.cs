namespace Auryn.Net.Gpu;

/// <summary>A <see cref="VectorOperation"/> on the arrays at two addresses, which may be the same.</summary>
internal struct VectorJob
{
    public long X,
        Y,
        Length;
    public VectorOperation Operation;
    public float A,
        B;
}

/// <summary>The operations of a <see cref="StateVector"/>.</summary>
internal static class VectorKernel
{
    public static void Run(Window window, VectorJob job)
    {
        ArrayView<float> x = window.Array<float>(job.X),
            y = window.Array<float>(job.Y);
        for (long at = Grid.GlobalIndex.X; at < job.Length; at += Grid.DimX * Group.DimX)
        {
            x[at] = job.Operation switch
            {
                VectorOperation.Fill => job.A,
                VectorOperation.Copy => y[at],
                VectorOperation.Scale => x[at] * job.A,
                VectorOperation.Shift => x[at] + job.A,
                VectorOperation.Multiply => x[at] * y[at],
                VectorOperation.Saxpy => x[at] + (job.A * y[at]),
                VectorOperation.Clip => Clip(x[at], job.A, job.B),
                _ => MathF.Abs(x[at]) < job.A ? 0f : x[at],
            };
        }
    }

    /// <summary>As on the host, NaN stays NaN, and -0 counts as less than 0.</summary>
    private static float Clip(float x, float low, float high)
    {
        ScalarLane raised = x == low ? ScalarLane.And(x, low) : ScalarLane.Max(low, x);
        return (raised.Value == high ? ScalarLane.Or(raised, high) : ScalarLane.Min(high, raised)).Value;
    }
}
