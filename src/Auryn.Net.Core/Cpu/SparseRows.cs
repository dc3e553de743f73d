namespace Auryn.Net;

/// <summary>Where the rows of a compressed, ragged or dynamic matrix are.</summary>
internal readonly unsafe struct SparseRows<TIndex>(SparseMatrix matrix)
    where TIndex : unmanaged
{
    public readonly TIndex* Columns = (TIndex*)(matrix.Narrow is { } narrow ? narrow.Address : matrix.Wide!.Address);
    private readonly long* starts = matrix.Starts is { } listed ? listed.Pointer : null;
    private readonly int* lengths = matrix.Lengths is { } listed ? listed.Pointer : null;
    private readonly long pitch = matrix.Pitch;
    private readonly PackedRows? packed = matrix.Packed;

    [MethodImpl(AggressiveInlining)]
    public long Start(nint pre) => starts is null ? packed?.Extent((int)pre).Start ?? pre * pitch : starts[pre];

    [MethodImpl(AggressiveInlining)]
    public nint Length(nint pre)
    {
        if (lengths is not null)
        {
            return lengths[pre];
        }

        return starts is null ? packed!.Extent((int)pre).Length : (nint)(starts[pre + 1] - starts[pre]);
    }

    /// <summary>Adds one amount to a row's targets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(float* target, TIndex* columns, nint length, float amount)
    {
        nint at = 0;
        for (; at + 4 <= length; at += 4)
        {
            target[Indices.At(columns, at)] += amount;
            target[Indices.At(columns, at + 1)] += amount;
            target[Indices.At(columns, at + 2)] += amount;
            target[Indices.At(columns, at + 3)] += amount;
        }

        for (; at < length; at++)
        {
            target[Indices.At(columns, at)] += amount;
        }
    }

    /// <summary>Adds an amount of its own to each of a row's targets.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Scatter(float* target, TIndex* columns, nint length, float* amounts, float gain = 1)
    {
        nint at = 0;
        for (; gain == 1 && at + 4 <= length; at += 4)
        {
            target[Indices.At(columns, at)] += amounts[at];
            target[Indices.At(columns, at + 1)] += amounts[at + 1];
            target[Indices.At(columns, at + 2)] += amounts[at + 2];
            target[Indices.At(columns, at + 3)] += amounts[at + 3];
        }

        for (; at < length; at++)
        {
            target[Indices.At(columns, at)] += amounts[at] * gain;
        }
    }
}
