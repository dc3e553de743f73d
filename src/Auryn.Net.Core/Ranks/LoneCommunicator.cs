namespace Auryn.Net;

/// <summary>A rank with no one to talk to: the only one, or one whose peers are imagined and send nothing.</summary>
internal sealed class LoneCommunicator(int rank, int size) : Communicator(rank, size)
{
    internal override int RankOnNode => 0;

    internal override int RanksOnNode => 1;

    internal override bool IsDryRun => Size > 1;

    internal override string Description => IsDryRun ? $"rank {Rank} of {Size}, alone" : "one process";

    private protected override void AllGather(ReadOnlySpan<int> own, Span<int> all)
    {
        if (IsDryRun)
        {
            all.Clear();
        }

        own.CopyTo(all[(Rank * own.Length)..]);
    }
}
