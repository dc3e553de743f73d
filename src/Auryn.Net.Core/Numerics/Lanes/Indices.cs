namespace Auryn.Net;

/// <summary>Reads column indices of either width; the compiler keeps one branch.</summary>
internal static unsafe class Indices
{
    /// <summary>Each lane's number. The data lies in the assembly, and so never moves.</summary>
    public static ReadOnlySpan<int> OfLanes => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    [MethodImpl(AggressiveInlining)]
    public static nuint At<TIndex>(TIndex* indices, nint at)
        where TIndex : unmanaged => sizeof(TIndex) == sizeof(ushort) ? ((ushort*)indices)[at] : ((uint*)indices)[at];
}
