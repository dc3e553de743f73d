using System.Runtime.InteropServices;

namespace Auryn.Net.Gpu;

/// <summary>A <see cref="VectorOperation"/> on the arrays at two addresses, which may be the same.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct VectorJob
{
    public long X;
    public long Y;
    public long Length;
    public VectorOperation Operation;
    public float A;
    public float B;

    /// <summary>Without it ILGPU's launcher would pass 40 bytes, and Mesa expect 36.</summary>
    public int Padding;
}

/// <summary>The operations of a <see cref="StateVector"/>.</summary>
internal static class VectorKernel
{
    public static void Run(Window window, VectorJob job)
    {
        for (long at = Grid.GlobalIndex.X; at < job.Length; at += Grid.DimX * Group.DimX)
        {
            ref float x = ref window.At<float>(job.X, at);
            float y = window.At<float>(job.Y, at);
            x = job.Operation switch
            {
                VectorOperation.Fill => job.A,
                VectorOperation.Copy => y,
                VectorOperation.Scale => x * job.A,
                VectorOperation.Shift => x + job.A,
                VectorOperation.Multiply => x * y,
                VectorOperation.Saxpy => x + (job.A * y),
                VectorOperation.Clip => Clip(x, job.A, job.B),
                _ => MathF.Abs(x) < job.A ? 0f : x,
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
