namespace Auryn.Net;

/// <summary>
/// Makes up for a decay factor that a float cannot hold. Floats just below 1 are 6e-8 apart, so a time constant of
/// 100,000 steps may be off by 0.3%, and a longer one may round to no decay at all. The engine keeps multiplying by
/// the rounded factor, and now and then adds what that has missed. When it does depends only on the clock.
/// The default corrects nothing.
/// </summary>
internal readonly struct DecayCorrection
{
    /// <summary>The error of a time constant that is left alone.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The error that may build up first. Until then, a run has the bits of the rounded factor.</summary>
    private const double FirstDrift = 8e-4;

    /// <summary>At least 128 units in the last place of any float, so that rounding hardly biases it.</summary>
    private const double LeastDrift = 1.0 / (1 << 16);

    private const int ShortestInterval = 128;
    private const int LongestInterval = 1 << 30;

    private readonly long onset;
    private readonly int phaseMask;
    private readonly float first;
    private readonly float later;

    private DecayCorrection(int interval, double drift)
    {
        double intervalsToOnset = Math.Clamp(Math.Floor(FirstDrift / Math.Abs(drift)), 1, 64);
        onset = (long)intervalsToOnset * interval;
        phaseMask = interval - 1;
        first = (float)(PortableMath.Exp(intervalsToOnset * drift) - 1);
        later = (float)(PortableMath.Exp(drift) - 1);
    }

    public bool IsNeeded => onset > 0;

    /// <param name="rounded">The factor that the engine applies.</param>
    /// <param name="steps">The steps that it stands for: a power of two, at most 128.</param>
    /// <param name="rate">The true decay per step, such as <c>dt/tau</c>.</param>
    public static DecayCorrection For(float rounded, int steps, double rate)
    {
        if (rounded < 0.5f)
        {
            return default;
        }

        double driftPerStep = (-PortableMath.Log(rounded) / steps) - rate;
        if (Math.Abs(driftPerStep) <= Tolerance * rate)
        {
            return default;
        }

        int interval = ShortestInterval;
        while (interval < LongestInterval && Math.Abs(driftPerStep) * interval < LeastDrift)
        {
            interval *= 2;
        }

        return new(interval, driftPerStep * interval);
    }

    /// <summary>The first clock after this one at which a correction that <see cref="IsNeeded"/> is due.</summary>
    [MethodImpl(AggressiveInlining)]
    public long NextAfter(long clock) => Math.Max(onset, (clock | (uint)phaseMask) + 1);

    /// <summary>Corrects a value when the clock shows this many steps. Mostly it stays as it is.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Apply<T>(T value, long clock)
        where T : struct, ILane<T>
    {
        if (onset == 0 || clock < onset || ((int)clock & phaseMask) != 0)
        {
            return value;
        }

        return value + (value * (clock == onset ? first : later));
    }
}
