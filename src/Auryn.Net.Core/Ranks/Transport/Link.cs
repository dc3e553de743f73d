namespace Auryn.Net;

/// <summary>
/// What joins the processes of a job: the few collectives of MPI that all traffic is made of. One thread of each
/// process calls them.
/// </summary>
internal abstract class Link
{
    protected Link(int rank, int size)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(rank);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(rank, size);
        Process = rank;
        Processes = size;
    }

    public int Process { get; }

    public int Processes { get; }

    /// <summary>This process's number among those on its machine.</summary>
    public int ProcessOnNode { get; protected init; }

    public int ProcessesOnNode { get; protected init; } = 1;

    public int FirstProcessOnNode { get; protected init; }

    /// <summary>Whether the other processes are only imagined, and send nothing.</summary>
    public virtual bool IsDryRun => false;

    public abstract string Description { get; }

    /// <summary>Fills <paramref name="all"/> with every process's words, which have one length.</summary>
    public abstract void AllGather(ReadOnlySpan<int> own, Span<int> all);

    /// <summary>The same for words of any lengths, which all processes know.</summary>
    public abstract void AllGather(ReadOnlySpan<int> own, Parcels all);

    public abstract void Sum(ReadOnlySpan<int> own, Span<int> sums);

    /// <summary>Sends one word to each process, and receives one from each.</summary>
    public abstract void AllToAll(ReadOnlySpan<int> sent, Span<int> received);

    /// <summary>The same for parcels, whose lengths both sides know.</summary>
    public abstract void AllToAll(Parcels sent, Parcels received);

    /// <summary>Collective: zeroed memory that all processes see while the link lasts, or 0 on all of them.</summary>
    public virtual nint ShareMemory(long bytes) => 0;

    /// <summary>Lets messages that are still on their way move on, while this process waits elsewhere.</summary>
    public virtual void Progress() { }
}
