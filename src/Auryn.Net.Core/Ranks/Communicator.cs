using System.Runtime.InteropServices;
using System.Text;

namespace Auryn.Net;

/// <summary>
/// The ranks of a job, as one of them sees them. Every rank runs the same program. A member described as
/// collective must be called by all ranks; if one rank calls it alone, or fails, all ranks get an exception
/// and none waits for ever.
/// </summary>
public sealed partial class Communicator
{
    // Every collective opens in one way, with a word on what its sender is doing. So a rank that fails anywhere can
    // join whatever the others do next, and tell them. The opening is an all-gather, or while the ranks route their
    // spikes a sum, which costs no word per rank.
    private readonly Team team;
    private readonly int thread;
    private readonly Gathering gathering;
    private readonly WordBuffer ballot = new();

    /// <summary>The length of the opening sum; 0 while there is none.</summary>
    private int ballotLength;
    private Collective posted;
    private SpikeNetException? sharedFailure;

    internal Communicator(Team team, int thread)
    {
        this.team = team;
        this.thread = thread;
        gathering = new(team, thread);
        Rank = team.RankOf(thread);
        Size = team.Ranks;
    }

    /// <summary>This rank's number, from 0.</summary>
    public int Rank { get; }

    /// <summary>The number of ranks.</summary>
    public int Size { get; }

    /// <summary>The ranks in each process. Their numbers follow one another.</summary>
    internal int Threads => team.Threads;

    internal int Processes => team.Link.Processes;

    /// <summary>This rank's number among the ranks on its machine.</summary>
    internal int RankOnNode => (team.Link.ProcessOnNode * Threads) + thread;

    /// <summary>How many ranks share this machine's memory.</summary>
    internal int RanksOnNode => team.Link.ProcessesOnNode * Threads;

    /// <summary>The lowest rank on this machine, which tells the machines apart.</summary>
    internal int FirstRankOnNode => team.Link.FirstProcessOnNode * Threads;

    /// <summary>Whether all ranks are in one process.</summary>
    internal bool IsOneProcess => Processes == 1;

    /// <summary>Whether the other ranks are only imagined.</summary>
    internal bool IsDryRun => team.Link.IsDryRun;

    /// <summary>Whether a message travels between <see cref="Post"/> and <see cref="Collect"/>.</summary>
    internal bool SharesMemory => gathering.SharesMemory;

    /// <summary>Whether this rank has heard of a failure, after which every collective call throws it.</summary>
    internal bool HasFailed => sharedFailure is not null;

    /// <summary>What carries the messages, for logs and run.json.</summary>
    internal string Description
    {
        get
        {
            if (team.Link is LoneLink)
            {
                return Threads > 1 ? "threads" : team.Link.Description;
            }

            string threads = Threads > 1 ? $", {Threads} threads in each process" : "";
            return team.Link.Description + threads + (SharesMemory ? ", shared memory" : "");
        }
    }

    /// <summary>A job of one rank.</summary>
    public static Communicator OneRank() => DryRun(0, 1);

    /// <summary>
    /// One rank of a larger job whose other ranks stay silent, to build and measure its share on a workstation.
    /// </summary>
    public static Communicator DryRun(int rank, int size) => new(new(new LoneLink(rank, size), threads: 1), thread: 0);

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

    /// <summary>Collective: sends each rank values of its own, and returns what each has sent to this one.</summary>
    internal T[][] AllToAll<T>(Collective purpose, T[][] toEach)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(toEach.Length, Size);
        Parcels parcels = Envelopes.Pack(toEach, Rank, Threads);
        Barrier(purpose);
        return Envelopes.Open<T>(Deliver(parcels), Rank, Size);
    }

    /// <summary>Collective: the sums of all ranks' values, which have one length. Valid until the next call.</summary>
    internal ReadOnlySpan<int> Sum(Collective purpose, ReadOnlySpan<int> values)
    {
        RequireEqual(purpose, values.Length);
        return Sum(values);
    }

    internal void Barrier(Collective purpose) => Exchange(purpose, []);

    /// <summary>Gives every rank every rank's message. The result is valid until the next call.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal Messages Exchange(Collective purpose, ReadOnlySpan<int> message)
    {
        Post(purpose, message);
        return Collect();
    }

    /// <summary>The first half of <see cref="Exchange"/>. Any other collective drops its result.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal void Post(Collective purpose, ReadOnlySpan<int> message)
    {
        RequireReady();
        if (ballotLength > 0)
        {
            Vote(routes: false, []);
        }

        gathering.Post(purpose, message);
        posted = purpose;
    }

    /// <summary>The second half of <see cref="Exchange"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    internal Messages Collect()
    {
        Messages messages;
        bool agreed;
        try
        {
            messages = gathering.Collect(out agreed);
        }
        catch (Exception error)
        {
            throw Break(error);
        }

        if (!(agreed || IsDryRun) || posted == Collective.Failure)
        {
            sharedFailure = Explain(messages);
            throw sharedFailure;
        }

        ballotLength = posted == Collective.Spikes ? 0 : ballotLength;
        return messages;
    }

    /// <summary>
    /// Collective: sends a parcel to each process, and returns all that this one has been sent. It also sums a list
    /// of tallies over the ranks. Both are valid until the next call.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    internal ReadOnlySpan<int> Route(Parcels parcels, ReadOnlySpan<int> tallies, out ReadOnlySpan<int> sums)
    {
        RequireReady();
        if (ballotLength != 1 + tallies.Length)
        {
            ballot.Take(1 + tallies.Length);
            RequireEqual(Collective.Build, tallies.Length);
            ballotLength = 1 + tallies.Length;
        }

        ReadOnlySpan<int> votes = Vote(routes: true, tallies);
        if (votes[0] != Size)
        {
            // The others have gone on to an all-gather, which ends in the reason.
            gathering.Post(Collective.Routes, []);
            posted = Collective.Routes;
            Collect();
        }

        sums = votes[1..];
        return Deliver(parcels);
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

    private static ReadOnlySpan<byte> BytesOf(ReadOnlySpan<int> message) =>
        message.IsEmpty ? [] : MemoryMarshal.AsBytes(message[1..])[..message[0]];

    [MethodImpl(AggressiveInlining)]
    private void RequireReady()
    {
        if (sharedFailure is not null)
        {
            throw sharedFailure;
        }

        if (gathering.IsPosted)
        {
            Collect();
        }
    }

    /// <summary>Collective. Messages of unequal lengths would make MPI end the job, or wait for ever.</summary>
    private void RequireEqual(Collective purpose, int length)
    {
        Messages lengths = Exchange(purpose, [length]);
        for (int rank = 0; rank < Size && !IsDryRun; rank++)
        {
            if (lengths[rank] is not [int other] || other != length)
            {
                throw new SpikeNetException("The ranks are out of step: they have not declared the same network.");
            }
        }
    }

    /// <summary>The number of ranks that are routing spikes, and then the sums of their tallies.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Vote(bool routes, ReadOnlySpan<int> tallies)
    {
        Span<int> own = ballot.Take(ballotLength);
        own.Clear();
        own[0] = routes ? 1 : 0;
        tallies.CopyTo(own[1..]);
        return Sum(own);
    }

    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Sum(ReadOnlySpan<int> values)
    {
        try
        {
            return team.Sum(thread, values);
        }
        catch (Exception error)
        {
            throw Break(error);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private ReadOnlySpan<int> Deliver(Parcels parcels)
    {
        try
        {
            return team.Deliver(thread, parcels);
        }
        catch (Exception error)
        {
            throw Break(error);
        }
    }

    /// <summary>Once a collective has opened, a failure can end the others only by force.</summary>
    private SpikeNetException Break(Exception error)
    {
        sharedFailure = team.Break(SpikeNetException.From(error));
        return sharedFailure;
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
}
