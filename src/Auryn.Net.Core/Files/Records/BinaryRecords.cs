using System.Buffers.Binary;

namespace Auryn.Net;

/// <summary>
/// Reads spk and bst files: little-endian pairs of a step and a payload, after a pair of steps per second and a tag.
/// </summary>
internal sealed class BinaryRecords
{
    public const int Size = 8;
    public const uint SpikeTag = 287_960_084;
    public const float StateTag = 61_084;

    private readonly InputStream input;
    private readonly byte[] buffer = new byte[1 << 14];
    private long records;

    private BinaryRecords(InputStream input, uint stepsPerSecond)
    {
        this.input = input;
        StepsPerSecond = stepsPerSecond;
    }

    public double StepsPerSecond { get; }

    // The last three digits of a tag are a version.
    public static BinaryRecords? OfSpikes(InputStream input) =>
        Recognise(input, ".spk", tag => tag / 1000 == SpikeTag / 1000);

    public static BinaryRecords? OfStates(InputStream input) =>
        Recognise(input, ".bst", tag =>
            BitConverter.UInt32BitsToSingle(tag) is >= 61_000 and < 62_000 and var number && float.IsInteger(number)
        );

    public static (uint Step, uint Payload) At(ReadOnlySpan<byte> pairs, int index)
    {
        ulong pair = BinaryPrimitives.ReadUInt64LittleEndian(pairs[(index * Size)..]);
        return ((uint)pair, (uint)(pair >> 32));
    }

    /// <summary>Up to <paramref name="most"/> whole pairs, valid until the next call. Empty at the end.</summary>
    public ReadOnlySpan<byte> Read(int most)
    {
        Span<byte> room = buffer.AsSpan(0, Math.Min(most, buffer.Length / Size) * Size);
        int length = input.ReadAtLeast(room, room.Length, throwOnEndOfStream: false);
        records += length / Size;
        return length % Size == 0
            ? room[..length]
            : throw new InputException(input.Path, 0, $"the file is cut off inside record {records + 1}.");
    }

    /// <summary>Goes by the content. Returns null for text.</summary>
    private static BinaryRecords? Recognise(InputStream input, string extension, Func<uint, bool> isTag)
    {
        ReadOnlySpan<byte> head = input.Peek(Size);
        if (head.Length == Size && At(head, 0) is (> 0 and var stepsPerSecond, var tag) && isTag(tag))
        {
            input.ReadExactly(stackalloc byte[Size]);
            return new(input, stepsPerSecond);
        }

        return RankFiles.ExtensionOf(input.Path) == extension
            ? throw new InputException(
                input.Path,
                0,
                $"the file does not begin with the header of a {extension} file: "
                    + "its steps per second and the format's tag."
            )
            : null;
    }
}
