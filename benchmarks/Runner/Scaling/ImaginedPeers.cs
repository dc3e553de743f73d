using System.Collections;
using Auryn.Net;

namespace SpikeNet.Benchmarks;

/// <summary>
/// Stands in for MPI and for all ranks but the first. Their neurons of the first group, which is placed round-robin,
/// fire at random. In all else they mirror the first rank: they say what it says, and need of it what it needs of them.
/// </summary>
/// <param name="ranks">The size of the job.</param>
/// <param name="neurons">The size of the first group.</param>
/// <param name="chance">That of a spike in one step.</param>
internal sealed class ImaginedPeers(int ranks, int neurons, double chance) : Link(0, ranks)
{
    private const int SlotHeader = Communicator.Messages.Header;
    private const int EnvelopeHeader = 3;

    private readonly Random random = new(1);
    private readonly Parcels spikes = new(ranks);
    private readonly BitArray needed = new(neurons);
    private bool gathersSpikes;

    /// <summary>The steps of the window that is being routed; 0 before the first.</summary>
    private int routedSteps;

    /// <summary>The processor time that went into imagining, and is no part of a real rank's.</summary>
    public double Seconds { get; private set; }

    public long WordsReceived { get; private set; }

    public override string Description => $"rank 0 of {Processes}, with imagined peers";

    public override void AllGather(ReadOnlySpan<int> own, Span<int> all)
    {
        double began = ThreadClock.Seconds();
        gathersSpikes = own[0] == (int)Collective.Spikes;
        if (gathersSpikes)
        {
            int heading = own[SlotHeader];
            Fire(steps: heading / 2, heading, _ => true);
        }

        for (int rank = 0; rank < Processes; rank++)
        {
            Span<int> slot = all.Slice(rank * own.Length, own.Length);
            own.CopyTo(slot);
            if (gathersSpikes && rank > 0)
            {
                slot[1] = spikes.Counts[rank];
                _ = spikes[rank].TryCopyTo(slot[SlotHeader..]);
            }
        }

        Account(began, all.Length);
    }

    public override void AllGather(ReadOnlySpan<int> own, Parcels all)
    {
        double began = ThreadClock.Seconds();
        for (int rank = 0; rank < Processes; rank++)
        {
            ReadOnlySpan<int> message = gathersSpikes && rank > 0 ? spikes[rank] : own;
            message[..all.Counts[rank]].CopyTo(all[rank]);
        }

        Account(began, all.Words.Length);
    }

    public override void Sum(ReadOnlySpan<int> own, Span<int> sums)
    {
        // A vote for routing: 1, the wish to stop, the steps, and the counts.
        routedSteps = own is [1, _, int steps, _, ..] ? steps : 0;
        for (int at = 0; at < own.Length; at++)
        {
            sums[at] = own[at] * Processes;
        }

        WordsReceived += sums.Length;
    }

    public override void AllToAll(ReadOnlySpan<int> sent, Span<int> received)
    {
        double began = ThreadClock.Seconds();
        sent.CopyTo(received);
        if (routedSteps > 0)
        {
            Fire(routedSteps, heading: null, neuron => needed[neuron]);
            spikes.Counts.AsSpan(1).CopyTo(received[1..]);
        }

        Account(began, received.Length);
    }

    public override void AllToAll(Parcels sent, Parcels received)
    {
        double began = ThreadClock.Seconds();
        if (routedSteps > 0)
        {
            sent[0].CopyTo(received[0]);
            spikes.Words.CopyTo(received.Words[sent.Counts[0]..]);
        }
        else
        {
            sent.Words.CopyTo(received.Words);
            for (int rank = 0; rank < Processes; rank++)
            {
                MirrorRequests(rank, received[rank]);
            }
        }

        Account(began, received.Words.Length);
    }

    /// <summary>Turns the pairs of group and neuron that were sent to a rank into those that it sends back.</summary>
    private void MirrorRequests(int rank, Span<int> envelope)
    {
        if (envelope.IsEmpty)
        {
            return;
        }

        envelope[0] = rank;
        envelope[1] = 0;
        if (envelope[^1] < 0 && rank == 0)
        {
            needed.SetAll(true);
        }

        for (int at = EnvelopeHeader + 1; at < envelope.Length && envelope[at] >= 0; at += 2)
        {
            needed[envelope[at]] = true;
            envelope[at] -= rank;
        }
    }

    /// <summary>Fills the other ranks' parcels with the keys of a window's spikes.</summary>
    private void Fire(int steps, int? heading, Func<int, bool> isSent)
    {
        List<int> keys = [];
        for (long key = Gap(); key < (long)steps * neurons; key += 1 + Gap())
        {
            if (OwnerOf((int)key) != 0 && isSent((int)(key % neurons)))
            {
                keys.Add((int)key);
            }
        }

        int first = heading is null ? 0 : 1;
        Array.Fill(spikes.Counts, first);
        keys.ForEach(key => spikes.Counts[OwnerOf(key)]++);
        spikes.Arrange();
        spikes.Words.Fill(heading ?? 0);
        int[] cursors = Array.ConvertAll(spikes.Offsets, offset => offset + first);
        keys.ForEach(key => spikes.Words[cursors[OwnerOf(key)]++] = key);
    }

    private int OwnerOf(int key) => key % neurons % Processes;

    private long Gap() => (long)(Math.Log(1 - random.NextDouble()) / Math.Log(1 - chance));

    private void Account(double began, int words)
    {
        WordsReceived += words;
        Seconds += ThreadClock.Seconds() - began;
    }
}
