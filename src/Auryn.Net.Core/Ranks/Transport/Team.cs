using System.Numerics.Tensors;

namespace Auryn.Net;

/// <summary>
/// The ranks that are threads of one process. They hand their messages to the first, which alone uses the link, and
/// all read what arrives from one buffer. Results are valid until a thread's next call.
/// </summary>
internal sealed unsafe class Team
{
    /// <summary>A slot of 16 KB, and a cache line more so that the slots do not compete for one cache set.</summary>
    private const int SlotPitch = 4096 + LinePitch;
    private const int LinePitch = 16;
    private const int MostRanksOnBoard = 4096;

    private readonly List<HostArray<byte>> ownMemory = [];
    private readonly nint jobMemory;
    private readonly Board[] meetings;
    private readonly Handed[] handed;
    private readonly Parcels?[] parcelsOf;
    private readonly WordBuffer outbox = new();
    private readonly WordBuffer inbox = new();
    private readonly WordBuffer sums = new();
    private readonly Parcels sent;
    private readonly Parcels received;
    private SpikeNetException? failure;

    /// <summary>Collective over the processes.</summary>
    public Team(Link link, int threads)
    {
        Link = link;
        Threads = threads;
        handed = [.. Enumerable.Range(0, threads).Select(_ => new Handed())];
        parcelsOf = new Parcels?[threads];
        sent = new(link.Processes);
        received = new(link.Processes);
        nint lines = Allocate(Board.Bytes(threads, LinePitch));
        meetings = [.. handed.Select((_, thread) => new Board(lines, thread, threads, LinePitch, Waiter(thread)))];
        if (Ranks is > 1 and <= MostRanksOnBoard)
        {
            long bytes = Board.Bytes(Ranks, SlotPitch);
            jobMemory = link.Processes == 1 ? Allocate(bytes) : link.ShareMemory(bytes);
        }
    }

    public Link Link { get; }

    public int Threads { get; }

    public int Ranks => Link.Processes * Threads;

    /// <summary>What went wrong in the middle of a collective, where the other processes cannot be told.</summary>
    public SpikeNetException? Failure => Volatile.Read(ref failure);

    public int RankOf(int thread) => (Link.Process * Threads) + thread;

    /// <summary>A thread's view of a board of all the job's ranks, if they share memory.</summary>
    public Board? JobBoard(int thread) =>
        jobMemory == 0 ? null : new(jobMemory, RankOf(thread), Ranks, SlotPitch, Waiter(thread));

    /// <summary>Ends every thread's wait, now and later. Returns the first reason given.</summary>
    public SpikeNetException Break(SpikeNetException reason) =>
        Interlocked.CompareExchange(ref failure, reason, null) ?? reason;

    /// <summary>All ranks' slots, which have one length.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> AllGather(int thread, ReadOnlySpan<int> slot)
    {
        long length = (long)slot.Length * Ranks;
        if (HandIn(thread, slot))
        {
            Link.AllGather(Joined(slot), inbox.Take(length));
        }

        Meet(thread);
        return inbox.Take(length);
    }

    /// <summary>All ranks' words, one after another, given the length of each.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> AllGather(int thread, ReadOnlySpan<int> words, ReadOnlySpan<int> lengths)
    {
        if (HandIn(thread, words))
        {
            Array.Clear(received.Counts);
            for (int rank = 0; rank < lengths.Length; rank++)
            {
                received.Counts[rank / Threads] = checked(received.Counts[rank / Threads] + lengths[rank]);
            }

            received.Arrange();
            Link.AllGather(Joined(words), received);
        }

        Meet(thread);
        return received.Words;
    }

    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> Sum(int thread, ReadOnlySpan<int> values)
    {
        if (HandIn(thread, values))
        {
            Span<int> own = outbox.Take(values.Length);
            values.CopyTo(own);
            for (int other = 1; other < Threads; other++)
            {
                TensorPrimitives.Add(own, handed[other].Words, own);
            }

            Link.Sum(own, sums.Take(values.Length));
        }

        Meet(thread);
        return sums.Take(values.Length);
    }

    /// <summary>Sends a parcel to each process. Returns all that was sent to this one, in rank order.</summary>
    [MethodImpl(AggressiveOptimization)]
    public ReadOnlySpan<int> Deliver(int thread, Parcels parcels)
    {
        parcelsOf[thread] = parcels;
        Meet(thread);
        if (thread == 0)
        {
            Parcels all = Threads == 1 ? parcels : JoinedParcels();
            Link.AllToAll(all.Counts, received.Counts);
            received.Arrange();
            Link.AllToAll(all, received);
        }

        Meet(thread);
        parcelsOf[thread] = null;
        return received.Words;
    }

    private nint Allocate(long bytes)
    {
        ownMemory.Add(new(bytes));
        return (nint)ownMemory[^1].Address;
    }

    private Action Waiter(int thread) =>
        () =>
        {
            if (Failure is { } reason)
            {
                throw reason;
            }

            if (thread == 0)
            {
                Link.Progress();
            }
        };

    /// <summary>Waits until all threads have handed in their words. Returns whether this one sends them.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool HandIn(int thread, ReadOnlySpan<int> words)
    {
        if (Threads > 1)
        {
            handed[thread].Length = words.Length;
            words.CopyTo(handed[thread].Words);
            Meet(thread);
        }

        return thread == 0;
    }

    [MethodImpl(AggressiveInlining)]
    private void Meet(int thread)
    {
        if (Threads > 1)
        {
            meetings[thread].Post([]);
            meetings[thread].Collect();
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Joined(ReadOnlySpan<int> first)
    {
        if (Threads == 1)
        {
            return first;
        }

        long length = 0;
        foreach (Handed part in handed)
        {
            length += part.Length;
        }

        Span<int> rest = outbox.Take(length);
        foreach (Handed part in handed)
        {
            part.Words.CopyTo(rest);
            rest = rest[part.Length..];
        }

        return outbox.Take(length);
    }

    [MethodImpl(AggressiveOptimization)]
    private Parcels JoinedParcels()
    {
        Array.Clear(sent.Counts);
        foreach (Parcels? parcels in parcelsOf)
        {
            TensorPrimitives.Add<int>(sent.Counts, parcels!.Counts, sent.Counts);
        }

        sent.Arrange();
        Span<int> rest = sent.Words;
        for (int process = 0; process < Link.Processes; process++)
        {
            foreach (Parcels? parcels in parcelsOf)
            {
                parcels![process].CopyTo(rest);
                rest = rest[parcels.Counts[process]..];
            }
        }

        return sent;
    }

    private sealed class Handed
    {
        private readonly WordBuffer buffer = new();

        public int Length { get; set; }

        public Span<int> Words => buffer.Take(Length);
    }
}
