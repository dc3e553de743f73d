using System.Numerics;
using System.Runtime.Intrinsics.X86;

namespace Auryn.Net;

/// <summary>Neighbouring synapses that one spike reaches in one step.</summary>
internal readonly struct DuePiece(long start, ushort length)
{
    private readonly long bits = (start << 16) | length;

    public long Start => bits >> 16;

    public nint Length => (ushort)bits;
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
        for (int age = index.Range.Longest; age > index.Range.Shortest; age--)
        {
            Schedule(clock - age, age);
        }
    }

    /// <summary>Starts to fetch the part of the index that <see cref="Take"/> will read.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Prefetch(long step)
    {
        const int PiecesPerLine = 16;
        DelayedRow* rows = index.Rows.Pointer;
        DelayPiece* pieces = index.Pieces.Pointer;
        foreach (int pre in Sse.IsSupported ? history[step - index.Range.Shortest] : [])
        {
            Sse.Prefetch0(pieces + rows[pre].FirstPiece);
            Sse.Prefetch0(pieces + rows[pre].FirstPiece + PiecesPerLine);
            Sse.Prefetch0(pieces + rows[pre + 1].FirstPiece);
        }
    }

    /// <summary>The pieces that <see cref="Take"/> will begin with: those of all but the latest spikes.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<DuePiece> Peek(long step) => agendas[step & (agendas.Length - 1)].Pieces;

    /// <summary>To be called for every step in turn. The pieces are valid until the next call.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<DuePiece> Take(long step)
    {
        Schedule(step - index.Range.Shortest, 0);
        ReadOnlySpan<DuePiece> pieces = Peek(step);
        agendas[step & (agendas.Length - 1)].Clear();
        return pieces;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Schedule(long fired, int shortestDelay)
    {
        DelayedRow* rows = index.Rows.Pointer;
        DelayPiece* pieces = index.Pieces.Pointer;
        Agenda[] ring = agendas;
        foreach (int pre in history[fired])
        {
            long start = rows[pre].Start;
            DelayPiece* last = pieces + rows[pre + 1].FirstPiece;
            for (DelayPiece* piece = pieces + rows[pre].FirstPiece; piece < last; piece++)
            {
                if (piece->Delay >= shortestDelay)
                {
                    ring[(fired + piece->Delay) & (ring.Length - 1)].Add(new(start, piece->Length));
                }

                start += piece->Length;
            }
        }
    }

    /// <summary>A list that is added to through pointers, since reading an array's length would miss the cache.</summary>
    private struct Agenda
    {
        private HostArray<DuePiece>? memory;
        private DuePiece* first;
        private DuePiece* next;
        private DuePiece* end;

        public readonly ReadOnlySpan<DuePiece> Pieces => new(first, (int)(next - first));

        public void Clear() => next = first;

        [MethodImpl(AggressiveInlining)]
        public void Add(DuePiece piece)
        {
            if (next == end)
            {
                Grow();
            }

            *next++ = piece;
        }

        [MethodImpl(NoInlining)]
        private void Grow()
        {
            int count = Pieces.Length;
            memory = memory?.Resized(checked(2 * count)) ?? new(FirstCapacity);
            first = memory.Pointer;
            next = first + count;
            end = first + memory.Length;
        }
    }
}
