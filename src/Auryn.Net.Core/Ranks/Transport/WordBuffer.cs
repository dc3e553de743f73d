namespace Auryn.Net;

/// <summary>Room for a message, which stops growing once it has seen the longest.</summary>
internal sealed class WordBuffer
{
    private int[] words = new int[8192];

    /// <summary>The first words. What they held is lost if the buffer has to grow.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<int> Take(long length)
    {
        if (length > words.Length)
        {
            Grow(length);
        }

        return words.AsSpan(0, (int)length);
    }

    private void Grow(long length)
    {
        if (length > Array.MaxLength)
        {
            throw new SpikeNetException($"The ranks cannot exchange {ByteSize.Of(length * sizeof(int))} at once.");
        }

        words = new int[Math.Min(Array.MaxLength, length + (length / 2))];
    }
}
