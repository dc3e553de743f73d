namespace Auryn.Net;

/// <summary>Reads indices of either width; the compiler keeps one branch.</summary>
internal static unsafe class Indices
{
    /// <summary>The data lies in the assembly, and so never moves.</summary>
    private static ReadOnlySpan<int> Counting => [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    /// <summary>Each lane's number, as bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T OfLanes<T>()
        where T : struct, ICpuLane<T> => T.Load(Unsafe.AsPointer(in Counting[0]));

    [MethodImpl(AggressiveInlining)]
    public static nuint At<TIndex>(TIndex* indices, nint at)
        where TIndex : unmanaged => typeof(TIndex) == typeof(uint) ? ((uint*)indices)[at] : ((ushort*)indices)[at];
}
