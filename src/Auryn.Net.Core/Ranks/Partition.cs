namespace Auryn.Net;

/// <summary>The neurons of a group that one rank owns. Local indices rise with global ids.</summary>
internal sealed class Partition(int size, int first, int stride, int count)
{
    private readonly int[]? listed;

    public Partition(int size, int[] ids)
        : this(size, 0, 1, ids.Length) => listed = ids;

    /// <summary>The size of the whole group.</summary>
    public int Size => size;

    public int Count => count;

    public bool IsWhole => count == size;

    public static Partition Whole(int size) => new(size, 0, 1, size);

    [MethodImpl(AggressiveInlining)]
    public int Global(int local) => listed is null ? first + (local * stride) : listed[local];

    /// <summary>The local index, or a negative number for a neuron of another rank.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Local(int global)
    {
        if (listed is not null)
        {
            return Array.BinarySearch(listed, global);
        }

        (int local, int rest) = stride == 1 ? (global - first, 0) : Math.DivRem(global - first, stride);
        return rest == 0 && (uint)local < (uint)count ? local : -1;
    }
}
