using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Up to <see cref="MostSynapses"/> neighbouring synapses.</summary>
internal readonly struct DueChunk(long start, int length)
{
    /// <summary>Few enough that a fixed number of prefetches covers them.</summary>
    public const int MostSynapses = 32;

    private readonly long bits = (start << 8) | (uint)length;

    public long Start => bits >> 8;

    public nint Length => (byte)bits;
}

/// <summary>
/// For each coming step, the synapses that spikes in flight will reach: oldest spike first, then by source. It is
/// worked out from the spikes alone, so a checkpoint need not hold it.
/// </summary>
internal sealed unsafe class DueSynapses
{
    private const int FirstCapacity = 16;

    private readonly DelayIndex index;
    private readonly SpikeLog history;
    private readonly Agenda[] agendas;

    public DueSynapses(DelayIndex index, SpikeLog history, long clock)
    {
        this.index = index;
        this.history = history;
        agendas = new Agenda[BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, index.Range.Width))];
        Array.Fill(agendas, new() { Chunks = [] });
        for (int age = index.Range.Longest; age > index.Range.Shortest; age--)
        {
            Schedule(clock - age, age);
        }
    }

    /// <summary>To be called for every step in turn. The chunks are valid until the next call.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<DueChunk> Take(long step)
    {
        Schedule(step - index.Range.Shortest, 0);
        ref Agenda agenda = ref agendas[step & (agendas.Length - 1)];
        int count = agenda.Count;
        agenda.Count = 0;
        return agenda.Chunks.AsSpan(0, count);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Schedule(long fired, int shortestDelay)
    {
        ReadOnlySpan<int> spikes = history[fired];
        DelayedRow* rows = index.Rows.Pointer;
        DelayPiece* pieces = index.Pieces.Pointer;
        Agenda[] ring = agendas;
        foreach (int pre in Sse.IsSupported ? spikes : [])
        {
            Sse.Prefetch0(pieces + rows[pre].FirstPiece);
            Sse.Prefetch0(pieces + rows[pre].FirstPiece + 16);
            Sse.Prefetch0(pieces + rows[pre + 1].FirstPiece);
        }

        foreach (int pre in spikes)
        {
            long start = rows[pre].Start;
            DelayPiece* last = pieces + rows[pre + 1].FirstPiece;
            for (DelayPiece* piece = pieces + rows[pre].FirstPiece; piece < last; piece++)
            {
                if (piece->Delay >= shortestDelay)
                {
                    ring[(fired + piece->Delay) & (ring.Length - 1)].Add(start, piece->Length);
                }

                start += piece->Length;
            }
        }
    }

    private struct Agenda
    {
        public DueChunk[] Chunks;
        public int Count;

        [MethodImpl(AggressiveInlining)]
        public void Add(long start, int length)
        {
            for (int done = 0; done < length; done += DueChunk.MostSynapses)
            {
                if (Count == Chunks.Length)
                {
                    Array.Resize(ref Chunks, Math.Max(FirstCapacity, checked(2 * Count)));
                }

                Chunks[Count++] = new(start + done, Math.Min(DueChunk.MostSynapses, length - done));
            }
        }
    }
}
