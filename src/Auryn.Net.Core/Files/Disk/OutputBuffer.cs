namespace Auryn.Net;

/// <summary>Lets writers format records in place, in front of a stream.</summary>
internal sealed class OutputBuffer(Stream stream, int size = 1 << 16)
{
    /// <summary>The room that <see cref="Reserve"/> guarantees.</summary>
    public const int RecordRoom = 128;

    private readonly byte[] bytes = new byte[size];
    private int used;

    [MethodImpl(AggressiveInlining)]
    public Span<byte> Reserve()
    {
        if (bytes.Length - used < RecordRoom)
        {
            Drain();
        }

        return bytes.AsSpan(used, RecordRoom);
    }

    public void Advance(int count) => used += count;

    public void Drain()
    {
        // After a failed write, the clean-up must not fail on the same bytes.
        int count = used;
        used = 0;
        if (count > 0)
        {
            stream.Write(bytes, 0, count);
        }
    }
}
