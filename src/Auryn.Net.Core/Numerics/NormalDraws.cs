using System.Numerics;

namespace Auryn.Net;

/// <summary>
/// Draws many normal numbers between two bounds on vectors, with the bits that <see cref="RandomSource.NextNormal"/>
/// gives one by one. They are most of the time that it takes to build a large network.
/// </summary>
internal sealed unsafe class NormalDraws(double mean, double sd, double min, double max)
{
    public const int MostAtOnce = 512;

    private const ulong Gamma = RandomSource.GoldenGamma;

    private static readonly int[] Counting = [.. Enumerable.Range(0, MostAtOnce)];

    public double Mean => mean;

    public double Sd => sd;

    public double Min => min;

    public double Max => max;

    /// <summary>
    /// Each value is the first of the <see cref="RandomSource"/> for a key and an index, given as
    /// <see cref="RandomSource.StateAt"/> of the two.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    [SkipLocalsInit]
    public void Draw(ReadOnlySpan<ulong> sources, Span<float> values)
    {
        ulong* states = stackalloc ulong[MostAtOnce + Vector<ulong>.Count];
        double* tried = stackalloc double[MostAtOnce + Vector<ulong>.Count];
        int* places = stackalloc int[MostAtOnce];
        sources.CopyTo(new(states, MostAtOnce));
        Counting.CopyTo(new Span<int>(places, MostAtOnce));
        for (int at = 0; at < sources.Length; at += Vector<ulong>.Count)
        {
            Mix(Vector.Load(states + at)).Store(states + at);
        }

        for (int open = sources.Length; open > 0; )
        {
            Try(states, tried, open);
            int refused = 0;
            for (int at = 0; at < open; at++)
            {
                // Without a branch, which would be taken at random.
                int place = places[at];
                values[place] = (float)tried[at];
                places[refused] = place;
                states[refused] = states[at] + unchecked(2 * Gamma);
                refused += ((long*)tried)[at] == -1 ? 1 : 0;
            }

            open = refused;
        }
    }

    /// <summary>The output of SplitMix64 for a state.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<ulong> Mix(Vector<ulong> z)
    {
        z = (z ^ (z >>> 30)) * new Vector<ulong>(0xBF58476D1CE4E5B9);
        z = (z ^ (z >>> 27)) * new Vector<ulong>(0x94D049BB133111EB);
        return z ^ (z >>> 31);
    }

    /// <summary>Uniform between -1 and 1.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Coordinate(Vector<ulong> state)
    {
        Vector<double> oneToTwo = (Mix(state) >>> 12).As<ulong, double>() | Vector<double>.One;
        Vector<double> uniform = oneToTwo - Vector<double>.One + new Vector<double>(0.5 / (1L << 52));
        return (uniform * 2) - Vector<double>.One;
    }

    /// <summary>One attempt for each state. A refused one has all bits set.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    [SkipLocalsInit]
    private void Try(ulong* states, double* tried, int count)
    {
        // Short loops, since the processor cannot overlap the iterations of one long one.
        double* squares = stackalloc double[MostAtOnce + Vector<ulong>.Count];
        double* logs = stackalloc double[MostAtOnce + Vector<ulong>.Count];
        for (int at = 0; at < count; at += Vector<ulong>.Count)
        {
            Vector<ulong> state = Vector.Load(states + at) + new Vector<ulong>(Gamma);
            Vector<double> x = Coordinate(state);
            Vector<double> y = Coordinate(state + new Vector<ulong>(Gamma));
            x.Store(tried + at);
            ((x * x) + (y * y)).Store(squares + at);
        }

        for (int at = 0; at < count; at += Vector<ulong>.Count)
        {
            PortableMath.Log(Vector.Load(squares + at)).Store(logs + at);
        }

        for (int at = 0; at < count; at += Vector<ulong>.Count)
        {
            Vector<double> square = Vector.Load(squares + at);
            Vector<double> normal = Vector.Load(tried + at) * Vector.SquareRoot(Vector.Load(logs + at) * -2 / square);
            Vector<double> value = new Vector<double>(mean) + (normal * sd);
            Vector<long> refused =
                Vector.GreaterThanOrEqual(square, Vector<double>.One)
                | Vector.LessThan(value, new Vector<double>(min))
                | Vector.GreaterThan(value, new Vector<double>(max));
            (value | refused.As<long, double>()).Store(tried + at);
        }
    }
}
