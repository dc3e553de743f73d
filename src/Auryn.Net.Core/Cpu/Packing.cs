using System.Numerics;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Copies the chosen words of a batch side by side, without a branch that depends on the choice.</summary>
internal sealed unsafe class Packing
{
    private const int Group = 8;

    /// <summary>For each choice among a group, the places of the chosen.</summary>
    private readonly HostArray<byte> places = new(Group << Group);

    public Packing()
    {
        for (int choice = 0; choice < 1 << Group; choice++)
        {
            byte* next = places.Pointer + (choice * Group);
            for (int left = choice; left != 0; left &= left - 1)
            {
                *next++ = (byte)BitOperations.TrailingZeroCount(left);
            }
        }
    }

    /// <summary>Takes up to 64 words, with a bit for each. It may read and write a group beyond the last.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Copy(uint* from, nint count, ulong chosen, uint* to)
    {
        if (!Avx2.IsSupported)
        {
            for (; chosen != 0; chosen &= chosen - 1)
            {
                *to++ = from[BitOperations.TrailingZeroCount(chosen)];
            }

            return;
        }

        byte* table = places.Pointer;
        for (nint at = 0; at < count; at += Group, chosen >>= Group)
        {
            uint choice = (byte)chosen;
            Vector256<uint> order = Avx2.ConvertToVector256Int32(table + (choice * Group)).AsUInt32();
            Avx2.PermuteVar8x32(Vector256.Load(from + at), order).Store(to);
            to += BitOperations.PopCount(choice);
        }
    }
}
