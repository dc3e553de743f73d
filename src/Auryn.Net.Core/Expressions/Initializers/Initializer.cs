namespace Auryn.Net;

/// <summary>
/// The starting value of a weight or variable: a constant, a distribution, an expression or a list. A number converts
/// to a constant, and a string to an expression.
/// </summary>
public sealed partial class Initializer
{
    private readonly Sampler sample;

    private Initializer(Sampler sample, double? constant = null)
    {
        this.sample = sample;
        Exact = constant;
        Value = (float?)constant;
    }

    private delegate double Sampler(ref RandomSource random);

    /// <summary>The value of a constant, or null.</summary>
    internal float? Value { get; }

    /// <summary>That value before it is rounded to a float.</summary>
    internal double? Exact { get; }

    /// <summary>What draws many of the same values at once, if they are normal.</summary>
    internal NormalDraws? Normals { get; private init; }

    /// <summary>The same value everywhere.</summary>
    public static implicit operator Initializer(double value) => Constant(value);

    /// <summary>The same value everywhere.</summary>
    public static Initializer Constant(double value)
    {
        Check.Finite(value);
        return new((ref _) => value, value);
    }

    /// <summary>Uniform between two bounds.</summary>
    public static Initializer Uniform(double min, double max)
    {
        Check.Ordered(Check.Finite(min), Check.Finite(max));
        return new((ref random) => min + ((max - min) * random.NextUniform()));
    }

    /// <summary>Normal with a mean and a standard deviation.</summary>
    public static Initializer Normal(double mean, double sd)
    {
        Check.Finite(mean);
        Check.NotNegative(sd);
        return new((ref random) => mean + (sd * random.NextNormal()))
        {
            Normals = new(mean, sd, double.NegativeInfinity, double.PositiveInfinity),
        };
    }

    /// <summary>Normal, drawn again until it lies between two bounds.</summary>
    public static Initializer NormalClipped(double mean, double sd, double min, double max)
    {
        Sampler normal = Normal(mean, sd).sample;
        Check.Ordered(min, max);
        Check.That(
            sd == 0 ? min <= mean && mean <= max : LeastChanceBetween((min - mean) / sd, (max - mean) / sd) >= 1e-4,
            $"Almost no draw with mean {mean} and sd {sd} lies between {min} and {max}. "
                + "Widen the bounds, or use Uniform."
        );
        return new(
            (ref random) =>
            {
                double value;
                do
                {
                    value = normal(ref random);
                } while (value < min || value > max);
                return value;
            }
        )
        {
            Normals = new(mean, sd, min, max),
        };
    }

    /// <summary><c>exp(mu + sigma * n)</c> for a standard normal n. Its mean is <c>exp(mu + sigma^2 / 2)</c>.</summary>
    public static Initializer LogNormal(double mu, double sigma)
    {
        Check.Finite(mu);
        Check.NotNegative(sigma);
        return new((ref random) => PortableMath.Exp(mu + (sigma * random.NextNormal())));
    }

    /// <summary>Exponential with mean <c>1 / lambda</c>.</summary>
    public static Initializer Exponential(double lambda)
    {
        Check.Positive(lambda);
        return new((ref random) => -PortableMath.Log(random.NextUniform()) / lambda);
    }

    /// <summary>Gamma with mean <c>shape * scale</c>.</summary>
    public static Initializer Gamma(double shape, double scale)
    {
        Check.Positive(shape);
        Check.Positive(scale);
        return new((ref random) => scale * random.NextGamma(shape));
    }

    /// <summary>The value for one neuron or synapse, identified globally by <paramref name="index"/>.</summary>
    internal float Draw(ulong key, ulong index)
    {
        float value = (float)Sample(key, index);
        if (!float.IsFinite(value))
        {
            throw new InputException("An initialiser drew a value too large for a 32-bit float. Check its parameters.");
        }

        return value;
    }

    /// <summary>
    /// A lower bound on the chance that a standard normal lies in a range, from a strip at its likeliest place.
    /// </summary>
    private static double LeastChanceBetween(double low, double high)
    {
        double width = Math.Min(high - low, 0.25);
        double farEdge = Math.Min(Math.Abs(Math.Clamp(0, low, high)) + width, 10);
        return width * PortableMath.Exp(-farEdge * farEdge / 2) / Math.Sqrt(2 * Math.PI);
    }
}
