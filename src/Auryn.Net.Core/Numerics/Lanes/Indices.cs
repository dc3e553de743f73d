namespace Auryn.Net;

/// <summary>Reads column indices of either width; the compiler keeps one branch.</summary>
internal static unsafe class Indices
{
    [MethodImpl(AggressiveInlining)]
    public static nuint At<TIndex>(TIndex* indices, nint at)
        where TIndex : unmanaged => sizeof(TIndex) == sizeof(ushort) ? ((ushort*)indices)[at] : ((uint*)indices)[at];
}
