namespace Auryn.Net;

/// <summary>
/// One member's view of slots in shared memory. Each member posts a slot per round and reads the others' in place.
/// There are two sets of slots, used in turn, so that one wait per round is enough.
/// </summary>
/// <param name="memory">Zeroed memory of <see cref="Bytes"/>.</param>
/// <param name="member">This member's number.</param>
/// <param name="members">How many take part.</param>
/// <param name="pitch">The words from one slot to the next. The first of them is the slot's round.</param>
/// <param name="whileWaiting">Called again and again during a long wait. It may throw to end it.</param>
internal sealed unsafe class Board(nint memory, int member, int members, int pitch, Action whileWaiting)
{
    private const int SpinsBeforeYielding = 100;
    private const int SpinsBeforeSleeping = 20_000;
    private int round;

    public int Pitch => pitch;

    private int* Side => (int*)memory + ((nint)(round & 1) * members * pitch);

    public static long Bytes(int members, int pitch) => 2L * members * pitch * sizeof(int);

    /// <summary>Starts the next round, and waits for no one. The last must have been collected.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Post(ReadOnlySpan<int> words)
    {
        round++;
        int* slot = Side + (member * pitch);
        words.CopyTo(new(slot + 1, pitch - 1));
        Volatile.Write(ref *slot, round);
    }

    /// <summary>Waits for all posts, which lie <see cref="Pitch"/> apart and stay until this member's next.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> Collect()
    {
        int* side = Side;
        for (int other = 0; other < members; other++)
        {
            WaitFor(side + (other * pitch));
        }

        return new(side + 1, (members * pitch) - 1);
    }

    /// <summary>
    /// Yielding lets more ranks than cores make progress; sleeping spares the core during a long build.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void WaitFor(int* slot)
    {
        for (long spins = 0; Volatile.Read(ref *slot) != round; spins++)
        {
            if (spins < SpinsBeforeYielding)
            {
                Thread.SpinWait(1);
                continue;
            }

            whileWaiting();
            if (spins < SpinsBeforeSleeping)
            {
                Thread.Yield();
            }
            else
            {
                Thread.Sleep(1);
            }
        }
    }
}
