using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>Which trace a rule means. Rules onto one group that mean the same share it.</summary>
/// <param name="Group">Whose spikes it counts.</param>
/// <param name="Delay">How late it sees them; 0 for a postsynaptic trace.</param>
/// <param name="Shape">Its decay and first value.</param>
/// <param name="Born">The step at which it started, or -1 for one that belongs to one connection.</param>
/// <param name="Feed">For a presynaptic trace with several delays, which has a value for each.</param>
internal readonly record struct TraceKey(SpikingGroup Group, int Delay, TraceShape Shape, long Born, DelayFeed? Feed);

/// <summary>
/// A decaying count of spikes per neuron: of the whole source group if presynaptic, else of this rank's targets.
/// All its values decay alike, so they are stored undecayed and read through one factor, and a step costs only
/// its spikes. The decay is folded into the values once per period, which depends on nothing but the clock.
/// </summary>
internal sealed class Trace
{
    public const int LongestPeriod = 128;
    private const double SmallestScale = 1e-7;

    public Trace(TraceKey key, long clock)
    {
        Key = key;
        Period = LongestPeriod;
        double[] powers = new double[LongestPeriod + 1];
        for (int steps = 0; steps < powers.Length; steps++)
        {
            powers[steps] = steps == 0 ? 1 : powers[steps - 1] * key.Shape.Decay;
        }

        while (Period > 1 && powers[Period] < SmallestScale)
        {
            Period /= 2;
        }

        Scales = [.. powers.Take(Period).Select(power => (float)power)];
        Jumps = [.. powers.Take(Period).Select(power => (float)(1 / power))];
        PeriodDecay = (float)powers[Period];
        Correction = DecayCorrection.For(PeriodDecay, Period, key.Shape.Rate);
        Count = IsPresynaptic ? key.Feed?.Rows.RowCount ?? key.Group.Size : key.Group.Own.Count;
        Values = new(StateTable.StrideFor(Count));
        Values.Write(0, Count).Fill(key.Shape.Initial * Jump(clock));
    }

    public TraceKey Key { get; }

    public bool IsPresynaptic => Key.Delay > 0;

    /// <summary>False for the variables that a rule changes itself, or copies from its targets.</summary>
    public bool CountsSpikes => Key.Shape.Kind == TraceKind.SpikeCount;

    /// <summary>The spikes that it sees, as indices of its values.</summary>
    public SpikeFeed Spikes =>
        Key.Feed?.Arrivals ?? new(IsPresynaptic ? Key.Group.History : Key.Group.Fired, Key.Delay);

    public int Count { get; }

    public HostArray<float> Values { get; }

    /// <summary>A power of two. After a step that <see cref="EndsPeriod"/>, values pass <see cref="Fold"/>.</summary>
    public int Period { get; }

    public float PeriodDecay { get; }

    public DecayCorrection Correction { get; }

    public float[] Scales { get; }

    public float[] Jumps { get; }

    /// <summary>What a stored value becomes when a period ends and the clock shows this many steps.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Fold<T>(T stored, T periodDecay, in DecayCorrection correction, long clock)
        where T : struct, ILane<T> => Denormals.Flush(correction.Apply(stored * periodDecay, clock));

    /// <summary>What a stored value is multiplied by when it is read in a step.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Scale(long step) => Scales[step & (Period - 1)];

    /// <summary>What a spike of a step adds to a stored value.</summary>
    [MethodImpl(AggressiveInlining)]
    public float Jump(long step) => Jumps[step & (Period - 1)];

    [MethodImpl(AggressiveInlining)]
    public bool EndsPeriod(long step) => ((step + 1) & (Period - 1)) == 0;

    /// <summary>A trace of one connection that goes on from these values with another decay or rest.</summary>
    public Trace WithShape(TraceShape shape, long clock)
    {
        var copy = new Trace(Key with { Shape = shape, Born = -1 }, clock);
        TensorPrimitives.Multiply(Values.Read(), Scale(clock) * copy.Jump(clock), copy.Values.Write());
        float shift = (Key.Shape.Rest - shape.Rest) * copy.Jump(clock);
        if (shift != 0)
        {
            TensorPrimitives.Add(copy.Values.Read(), shift, copy.Values.Write());
        }

        return copy;
    }
}
