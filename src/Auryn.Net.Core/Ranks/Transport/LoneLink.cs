namespace Auryn.Net;

/// <summary>A process with no one to talk to: the only one, or one whose peers are imagined and send nothing.</summary>
internal sealed class LoneLink(int rank = 0, int size = 1) : Link(rank, size)
{
    public override bool IsDryRun => Processes > 1;

    public override string Description => IsDryRun ? $"rank {Process} of {Processes}, alone" : "one process";

    public override void AllGather(ReadOnlySpan<int> own, Span<int> all)
    {
        all.Clear();
        own.CopyTo(all[(Process * own.Length)..]);
    }

    public override void AllGather(ReadOnlySpan<int> own, Parcels all) => own.CopyTo(all[Process]);

    public override void Sum(ReadOnlySpan<int> own, Span<int> sums) => own.CopyTo(sums);

    public override void AllToAll(ReadOnlySpan<int> sent, Span<int> received)
    {
        received.Clear();
        received[Process] = sent[Process];
    }

    public override void AllToAll(Parcels sent, Parcels received) => sent[Process].CopyTo(received[Process]);
}
