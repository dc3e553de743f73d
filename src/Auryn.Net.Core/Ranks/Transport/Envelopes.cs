using System.Runtime.InteropServices;

namespace Auryn.Net;

/// <summary>
/// Values from one rank to another, inside the parcel for the receiver's process: the sender, the receiver, the number
/// of bytes, and the bytes in whole words.
/// </summary>
internal static class Envelopes
{
    private const int Header = 3;

    public static Parcels Pack<T>(T[][] toEach, int sender, int threads)
        where T : unmanaged
    {
        var parcels = new Parcels(toEach.Length / threads);
        for (int receiver = 0; receiver < toEach.Length; receiver++)
        {
            int bytes = MemoryMarshal.AsBytes<T>(toEach[receiver]).Length;
            parcels.Counts[receiver / threads] += bytes > 0 ? Length(bytes) : 0;
        }

        parcels.Arrange();
        Span<int> rest = parcels.Words;
        for (int receiver = 0; receiver < toEach.Length; receiver++)
        {
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<T>(toEach[receiver]);
            if (!bytes.IsEmpty)
            {
                rest[0] = sender;
                rest[1] = receiver;
                rest[2] = bytes.Length;
                bytes.CopyTo(MemoryMarshal.AsBytes(rest[Header..Length(bytes.Length)]));
                rest = rest[Length(bytes.Length)..];
            }
        }

        return parcels;
    }

    /// <summary>What each rank has sent to one.</summary>
    public static T[][] Open<T>(ReadOnlySpan<int> words, int receiver, int ranks)
        where T : unmanaged
    {
        var fromEach = new T[ranks][];
        Array.Fill(fromEach, []);
        for (; !words.IsEmpty; words = words[Length(words[2])..])
        {
            if (words[1] == receiver)
            {
                ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(words[Header..Length(words[2])])[..words[2]];
                fromEach[words[0]] = MemoryMarshal.Cast<byte, T>(bytes).ToArray();
            }
        }

        return fromEach;
    }

    private static int Length(int bytes) => Header + (int)((bytes + 3L) / 4);
}
