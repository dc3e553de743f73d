namespace Auryn.Net;

/// <summary>
/// Random numbers that depend only on the seed, an object's name and global ids, never on the rank that
/// draws them. Pass it by reference: a copy repeats the same numbers.
/// </summary>
public struct RandomSource
{
    internal const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private readonly ulong key;
    private ulong counter;

    internal RandomSource(ulong key, ulong index) => this.key = At(key, index);

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    [MethodImpl(AggressiveInlining)]
    public double NextUniform() => ((long)(At(key, counter++) >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>A whole number from 0 up to, but not including, <paramref name="count"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public int NextInteger(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(At(key, counter++), (ulong)count, out _);
    }

    /// <summary>Normal with mean 0 and deviation 1.</summary>
    public double NextNormal()
    {
        // Marsaglia's polar method needs no sine or cosine.
        while (true)
        {
            double x = (2 * NextUniform()) - 1;
            double y = (2 * NextUniform()) - 1;
            double square = (x * x) + (y * y);
            if (square < 1)
            {
                return x * Math.Sqrt(-2 * PortableMath.Log(square) / square);
            }
        }
    }

    /// <summary>The number at a place in the SplitMix64 sequence that starts at a key.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static ulong At(ulong key, ulong index)
    {
        ulong z = StateAt(key, index);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>The state that <see cref="At"/> scrambles.</summary>
    [MethodImpl(AggressiveInlining)]
    internal static ulong StateAt(ulong key, ulong index) => key + ((index + 1) * GoldenGamma);

    /// <summary>
    /// The key of a named part of something. Names are matched without regard to case, and so are keys.
    /// </summary>
    internal static ulong Key(ulong parent, string name)
    {
        ulong key = At(parent, (ulong)name.Length);
        foreach (char letter in name)
        {
            key = At(key, char.ToLowerInvariant(letter));
        }

        return key;
    }

    /// <summary>Gamma with scale 1, by the method of Marsaglia and Tsang (2000).</summary>
    internal double NextGamma(double shape)
    {
        if (shape < 1)
        {
            return NextGamma(shape + 1) * PortableMath.Pow(NextUniform(), 1 / shape);
        }

        double d = shape - (1.0 / 3);
        double c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double x = NextNormal();
            double root = 1 + (c * x);
            double v = root * root * root;
            if (root > 0 && PortableMath.Log(NextUniform()) < (x * x / 2) + (d * (1 - v + PortableMath.Log(v))))
            {
                return d * v;
            }
        }
    }

    /// <summary>
    /// Binomial, exactly and in log(trials) steps: the median of the trials' uniforms is beta-distributed.
    /// </summary>
    internal long NextBinomial(long trials, double probability)
    {
        long successes = 0;
        while (trials > 0)
        {
            long middle = (trials + 1) / 2;
            double below = NextGamma(middle);
            double median = below / (below + NextGamma(trials + 1 - middle));
            if (median < probability)
            {
                successes += middle;
                trials -= middle;
                probability = (probability - median) / (1 - median);
            }
            else
            {
                trials = middle - 1;
                probability /= median;
            }
        }

        return successes;
    }
}
