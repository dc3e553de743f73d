using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net;

/// <summary>
/// The ranks of a job, as one of them sees them. Every rank runs the same program. A member described as
/// collective must be called by all ranks; if one rank calls it alone, or fails, all ranks get an exception
/// and none waits for ever.
/// </summary>
public abstract class Communicator
{
    // All traffic is an all-gather of equal slots, each headed by what its sender is doing. So a rank that
    // fails anywhere can join whatever the others do next, and tell them.
    private const int Header = 2;
    private const int SmallestSlot = 32;
    private const int LargestSlot = 1 << 16;
    private const int GathersBetweenShrinks = 256;

    private int slot = SmallestSlot;
    private int recentNeed;
    private int gathers;
    private int[] outbox = new int[4096];
    private int[] inbox = new int[8192];
    private SpikeNetException? sharedFailure;

    private protected Communicator(int rank, int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(rank);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(rank, size);
        Rank = rank;
        Size = size;
    }

    /// <summary>This rank's number, from 0.</summary>
    public int Rank { get; }

    /// <summary>The number of ranks.</summary>
    public int Size { get; }

    /// <summary>This rank's number among the ranks on its machine.</summary>
    internal virtual int RankOnNode => Rank;

    /// <summary>How many ranks share this machine's memory.</summary>
    internal virtual int RanksOnNode => Size;

    /// <summary>The lowest rank on this machine, which tells the machines apart.</summary>
    internal virtual int FirstRankOnNode => 0;

    /// <summary>Whether all ranks are in one process.</summary>
    internal virtual bool IsOneProcess => Size == 1;

    /// <summary>Whether the other ranks are only imagined.</summary>
    internal virtual bool IsDryRun => false;

    /// <summary>Whether this rank has heard of a failure, after which every collective call throws it.</summary>
    internal bool HasFailed => sharedFailure is not null;

    /// <summary>What carries the messages, for logs and run.json.</summary>
    internal abstract string Description { get; }

    /// <summary>A job of one rank.</summary>
    public static Communicator OneRank() => new LoneCommunicator(0, 1);

    /// <summary>
    /// One rank of a larger job whose other ranks stay silent, to build and measure its share on a workstation.
    /// </summary>
    public static Communicator DryRun(int rank, int size) => new LoneCommunicator(rank, size);

    /// <summary>Collective: every rank's values, in rank order.</summary>
    public T[][] Gather<T>(ReadOnlySpan<T> values)
        where T : unmanaged => Gather(Collective.Gather, values);

    internal T[][] Gather<T>(Collective purpose, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values);
        int[] words = new int[1 + ((bytes.Length + 3) / 4)];
        words[0] = bytes.Length;
        bytes.CopyTo(MemoryMarshal.AsBytes(words.AsSpan(1)));
        Messages messages = Exchange(purpose, words);
        var all = new T[Size][];
        for (int rank = 0; rank < Size; rank++)
        {
            all[rank] = MemoryMarshal.Cast<byte, T>(BytesOf(messages[rank])).ToArray();
        }

        return all;
    }

    internal void Barrier(Collective purpose) => Exchange(purpose, []);

    /// <summary>Gives every rank every rank's message. The result is valid until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal Messages Exchange(Collective purpose, ReadOnlySpan<int> message)
    {
        if (sharedFailure is not null)
        {
            throw sharedFailure;
        }

        int width = slot;
        Send(purpose, message, width);
        int need = 0;
        bool agreed = true;
        for (int rank = 0; rank < Size; rank++)
        {
            agreed &= inbox[rank * width] == (int)purpose || IsDryRun;
            need = Math.Max(need, Header + inbox[(rank * width) + 1]);
        }

        if (need > width)
        {
            width = need;
            Send(purpose, message, width);
        }

        var messages = new Messages(inbox, width);
        if (!agreed || purpose == Collective.Failure)
        {
            sharedFailure = Explain(messages);
            throw sharedFailure;
        }

        if (purpose == Collective.Spikes)
        {
            FitSlot(need);
        }

        return messages;
    }

    /// <summary>Runs one rank's program. Returns null, or on every rank the job's first failure.</summary>
    internal SpikeNetException? RunToEnd(Action<Communicator> program)
    {
        try
        {
            program(this);
            Barrier(Collective.End);
            return null;
        }
        catch (Exception error)
        {
            SpikeNetException own = SpikeNetException.From(error);
            if (sharedFailure is not null)
            {
                return sharedFailure;
            }

            try
            {
                Gather<byte>(Collective.Failure, [(byte)own.Status, .. Encoding.UTF8.GetBytes(own.Message)]);
            }
            catch (SpikeNetException) when (sharedFailure is not null)
            {
                // Announcing a failure always ends here, with the one that all ranks agree on.
            }

            bool isOwn = sharedFailure!.Message == own.Message && sharedFailure.Status == own.Status;
            return isOwn ? own : sharedFailure;
        }
    }

    /// <summary>Fills <paramref name="all"/> with every rank's <paramref name="own"/>, which have one length.</summary>
    private protected abstract void AllGather(ReadOnlySpan<int> own, Span<int> all);

    private static ReadOnlySpan<byte> BytesOf(ReadOnlySpan<int> message) =>
        message.IsEmpty ? [] : MemoryMarshal.AsBytes(message[1..])[..message[0]];

    [MethodImpl(AggressiveOptimization)]
    private void Send(Collective purpose, ReadOnlySpan<int> message, int width)
    {
        int total = checked(width * Size);
        if (outbox.Length < width)
        {
            outbox = new int[width + (width / 2)];
        }

        if (inbox.Length < total)
        {
            inbox = new int[Math.Min(Array.MaxLength, total + (total / 2L))];
        }

        outbox[0] = (int)purpose;
        outbox[1] = message.Length;
        message[..Math.Min(message.Length, width - Header)].CopyTo(outbox.AsSpan(Header));
        AllGather(outbox.AsSpan(0, width), inbox.AsSpan(0, total));
    }

    // Every rank sees the same needs, so the slots stay equal without a word about them.
    private void FitSlot(int need)
    {
        recentNeed = Math.Max(recentNeed, need);
        gathers++;
        if (need > slot || gathers == GathersBetweenShrinks)
        {
            slot = Math.Clamp(recentNeed + (recentNeed / 8), SmallestSlot, LargestSlot);
            recentNeed = 0;
            gathers = 0;
        }
    }

    private SpikeNetException Explain(Messages messages)
    {
        for (int rank = 0; rank < Size; rank++)
        {
            if (messages.PurposeOf(rank) == Collective.Failure)
            {
                ReadOnlySpan<byte> report = BytesOf(messages[rank]);
                return new((ExitStatus)report[0], Encoding.UTF8.GetString(report[1..]));
            }
        }

        int other = 1;
        while (messages.PurposeOf(other) == messages.PurposeOf(0))
        {
            other++;
        }

        return new(
            $"The ranks are out of step: rank 0 is at '{messages.PurposeOf(0)}' "
                + $"and rank {other} at '{messages.PurposeOf(other)}'. "
                + "Every rank must make the same collective calls, in the same order."
        );
    }

    /// <summary>One message from each rank.</summary>
    internal readonly ref struct Messages(ReadOnlySpan<int> slots, int width)
    {
        private readonly ReadOnlySpan<int> slots = slots;

        public ReadOnlySpan<int> this[int rank] => slots.Slice((rank * width) + Header, slots[(rank * width) + 1]);

        public Collective PurposeOf(int rank) => (Collective)slots[rank * width];
    }
}
