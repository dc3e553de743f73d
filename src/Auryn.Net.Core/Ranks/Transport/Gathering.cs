using static Auryn.Net.Communicator;

namespace Auryn.Net;

/// <summary>
/// Gives every rank every rank's message, of any length: an all-gather of equal slots, and a second one of just the
/// messages that did not fit. Ranks that share memory post their slots there, and can work until they collect them.
/// </summary>
internal sealed class Gathering(Team team, int thread)
{
    private readonly Board? board = team.JobBoard(thread);
    private readonly SlotWidth slot = new(team.Ranks);
    private readonly WordBuffer outbox = new();
    private readonly int[] overflowLengths = new int[team.Ranks];
    private readonly int[] overflowStarts = new int[team.Ranks];

    public bool SharesMemory => board is not null;

    /// <summary>Whether a message is yet to be collected.</summary>
    public bool IsPosted { get; private set; }

    private int Width => board is null ? slot.Words : board.Pitch - 1;

    [MethodImpl(AggressiveOptimization)]
    public void Post(Collective purpose, ReadOnlySpan<int> message)
    {
        int length = Messages.Header + message.Length;
        Span<int> words = outbox.Take(Math.Max(length, Width));
        words[0] = (int)purpose;
        words[1] = message.Length;
        message.CopyTo(words[Messages.Header..]);
        board?.Post(words[..Math.Min(length, Width)]);
        IsPosted = true;
    }

    /// <summary>The messages are valid until the next post.</summary>
    /// <param name="agreed">Whether all have this rank's purpose.</param>
    [MethodImpl(AggressiveOptimization)]
    public Messages Collect(out bool agreed)
    {
        IsPosted = false;
        ReadOnlySpan<int> own = outbox.Take(Width);
        var purpose = (Collective)own[0];
        int room = Width - Messages.Header;
        Messages messages = board is null
            ? new(team.AllGather(thread, own), Width, room)
            : new(board.Collect(), board.Pitch, room);
        agreed = true;
        int longest = 0;
        long total = 0;
        for (int rank = 0; rank < overflowLengths.Length; rank++)
        {
            agreed &= messages.PurposeOf(rank) == purpose;
            longest = Math.Max(longest, messages.LengthOf(rank));
            total += Messages.Header + messages.LengthOf(rank);
        }

        if (agreed && purpose == Collective.Spikes)
        {
            slot.Fit(Messages.Header + longest, total);
        }

        return longest > room ? WithOverflow(messages, own[1]) : messages;
    }

    [MethodImpl(AggressiveOptimization)]
    private Messages WithOverflow(Messages messages, int ownLength)
    {
        int end = 0;
        for (int rank = 0; rank < overflowLengths.Length; rank++)
        {
            overflowStarts[rank] = end;
            overflowLengths[rank] = messages.LengthOf(rank) > messages.Room ? messages.LengthOf(rank) : 0;
            end = checked(end + overflowLengths[rank]);
        }

        ReadOnlySpan<int> own =
            ownLength > messages.Room ? outbox.Take(Messages.Header + ownLength)[Messages.Header..] : [];
        return messages with
        {
            Overflow = team.AllGather(thread, own, overflowLengths),
            OverflowStarts = overflowStarts,
        };
    }
}
