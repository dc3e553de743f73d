namespace Auryn.Net;

/// <summary>The random numbers of one object at one step: a keyed hash of the global neuron id.</summary>
internal readonly struct StepNoise
{
    /// <summary>How many independent draws of each kind there are.</summary>
    public const int Draws = 1 << 20;

    private readonly ulong key;

    [MethodImpl(AggressiveInlining)]
    public StepNoise(ulong objectKey, long step) => key = RandomSource.At(objectKey, (ulong)step);

    /// <summary>
    /// Uniform between 0 and 1, both excluded, in steps of 2^-31 near 0 so that rare events keep their rate.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Uniform<T>(T ids, int draw)
        where T : struct, ILane<T>
    {
        ulong mixed = KeyOf(draw);
        return Hash(ids, T.FromBits((uint)mixed), T.FromBits((uint)(mixed >> 32)));
    }

    [MethodImpl(AggressiveInlining)]
    public ulong KeyOf(int draw) => draw == 0 ? key : RandomSource.At(key, (ulong)draw);

    /// <summary>A uniform draw, given the two halves of its key.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Hash<T>(T ids, T lowKey, T highKey)
        where T : struct, ILane<T>
    {
        T x = T.MultiplyBits(T.Xor(ids, lowKey), T.FromBits(0xED5AD4BB));
        x = T.AddBits(T.Xor(x, T.ShiftRight(x, 16)), highKey);
        x = T.MultiplyBits(x, T.FromBits(0xAC4C1B51));
        x = T.MultiplyBits(T.Xor(x, T.ShiftRight(x, 15)), T.FromBits(0x31848BAB));
        return T.Min(0.99999994f, (T.IntegerToFloat(T.ShiftRight(x, 1)) + 0.5f) * (1f / 2147483648f));
    }

    /// <summary>
    /// Standard normal, by the Box-Muller transform. Its two uniform draws lie beyond those that a model can ask for.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T Normal<T>(T ids, int draw)
        where T : struct, ILane<T> => NormalOf(Uniform(ids, Draws + draw), Uniform(ids, (2 * Draws) + draw));

    [MethodImpl(AggressiveInlining)]
    public static T NormalOf<T>(T firstUniform, T secondUniform)
        where T : struct, ILane<T>
    {
        T radius = T.Sqrt(LaneMath.Log(firstUniform) * -2f);

        // Half a turn holds every value of the sine, and its series converges quickly there.
        T angle = (secondUniform - 0.5f) * MathF.PI;
        T z = angle * angle;
        T series = (((((z * (-1f / 39916800)) + (1f / 362880)) * z) - (1f / 5040)) * z) + (1f / 120);
        return radius * angle * ((((series * z) - (1f / 6)) * z) + 1f);
    }
}
